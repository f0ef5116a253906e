# tshark: gsm_old.localValue=2
version: 1
title: A load in the background changes its rate
steps:
  - do: [load start mix=attach rate=10 arrivals=even, wait 1950ms]
    expect:
      state: {load: {state: running, rate: 10, procedures.attach.started: 20}}
  - say: Commands go on beside it, and do not wait for it.
    do: attach alice a1
  - do: [load set rate=0, wait 1h]
    expect:
      state: {load.procedures.attach.started: 21, load.in_flight: 0}
  - do: [load set rate=20 ramp=4s, wait 2s]
    expect:
      state: {load.rate: 10, load.procedures.attach.started: ">= 30, <= 31"}
  - do: load stop
    expect:
      value: {state: ended, in_flight: 0, procedures.attach.success: 1}

  - do: [load start mix=ussd count=10 rate=5 arrivals=even, load wait]
    expect:
      value: {simulated_seconds: 1.834, procedures.ussd: {ok: 10, p99_ms: 34}}

  - say: A ramp from 0 to 20 a second in two seconds.
    do: load ramp_to=20 duration=2s arrivals=even
    expect:
      value: {procedures.attach.started: 20}

  - say: Latency counts from the intended start. The one phone is busy for 86 ms, and is wanted every 10.
    do: load rate=100 count=10 arrivals=even subscribers=bob
    expect:
      value: {procedures.attach: {ok: 10, waited: 9, max_ms: "> 750"}}

  - say: What is due beyond the limit is counted, and not started.
    do: load rate=1000 count=20 in_flight=5 arrivals=even
    expect:
      value: {procedures.attach: {started: 20, ok: 5, failed: {skipped: 15}}}

  - do: [fail hlr1, load mix=move count=5 subscribers=carol]
    expect: {result: unreachable}
  - do: [detach carol, load count=5]
    expect:
      value: {procedures.attach: {ok: 0, failed: {unreachable: 5}, p50_ms: 0}}
