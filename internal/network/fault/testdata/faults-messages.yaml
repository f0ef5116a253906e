version: 1
title: Faults select messages, and drop, delay, duplicate and reorder them
steps:
  - do: [fault drop operation=updateLocation count=1, attach alice a1]
    expect:
      result: timeout
      flow: [hlr1 -> vlr1 sendAuthenticationInfo result]
      never: [hlr1 -> vlr1 insertSubscriberData]
      state: {hlr1.alice.vlr: none, faults.0: {kind: drop, hits: 1, active: false}}
  - do: wait 20s
    expect:
      state: {alice.state: attached, hlr1.alice.vlr: vlr1}

  - say: An answer that does not name its operation is found all the same, and is told from the request.
    do: [fault clear, fault drop operation=cancelLocation message=answer, move alice b1]
    expect:
      state: {vlr1.alice: none, faults.count: 1, faults.0.hits: 1}
  - say: The insertion inside the dialogue is not the answer to updateLocation.
    do: [fault clear, fault drop operation=updateLocation message=answer count=1, attach bob a1]
    expect:
      result: timeout
      flow: [vlr1 -> hlr1 insertSubscriberData result]
      state: {hlr1.bob.vlr: vlr1, faults.0.hits: 1}
  - detach bob

  - say: The segments of five vectors count as one message, and stay in order.
    do: [fault clear, fault delay 2s from=hlr1 operation=sendAuthenticationInfo message=answer, load count=1]
    expect:
      value: {procedures.attach: {ok: 1, p50_ms: 2086}}
      state: {faults.0.hits: 1}
  - do: [fault clear, fault delay 31s to=hlr1 count=1, attach crowd-10 a1]
    expect: {result: timeout}
  - detach crowd-10
  - do: [fault clear, fault delay 1s jitter=1s operation=checkIMEI, load count=200]
    expect:
      value: {procedures.attach: {ok: 200, p50_ms: "> 1400, < 1800", max_ms: "> 2000, <= 2086"}}

  - say: Every message twice, in either direction.
    do: [fault clear, "fault duplicate link=hlr1,vlr2", attach crowd-1000 b1]
    expect:
      flow: [vlr2 -> hlr1 updateLocation, vlr2 -> hlr1 updateLocation]
      state: {hlr1.crowd-1000.vlr: vlr2}
  - do: attach crowd-1001 a1
    expect:
      never: [hlr1 -> vlr1 abort, vlr1 -> hlr1 abort]

  - say: The first of two requests is overtaken.
    do: [fault clear, fault reorder to=hlr1 message=begin count=1, load count=2 in_flight=2 cells=a1]
    expect:
      flow: [vlr1 -> hlr1 sendAuthenticationInfo imsi=crowd-1, vlr1 -> hlr1 sendAuthenticationInfo imsi=crowd-0]
      value: {procedures.attach: {ok: 2, max_ms: "< 200"}}
  - say: With nothing to overtake it, it goes on after a while.
    do: [fault reorder 3s to=hlr1 count=1, load count=1]
    expect:
      value: {procedures.attach: {ok: 1, max_ms: "> 3000, < 3200"}}

  - do: [fault clear, fault drop node=stp-abroad, attach crowd-1002 a1, attach crowd-1003 x1]
    expect: {result: timeout}
  - detach crowd-1003
  - do: [fault clear, fault drop operation=checkIMEI duration=5s, wait 6s, attach crowd-1004 a1]
    expect:
      state: {faults.0: {hits: 0, active: false}}
  - do: [fault clear, fault drop operation=updateLocation skip=1 count=1, attach crowd-1005 a1, attach crowd-1006 a1]
    expect: {result: timeout}
  - do: [fault clear 12, fault list]
    expect:
      value: []
