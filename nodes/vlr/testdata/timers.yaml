title: Periodic updating, implicit detach and the purge
steps:
  - set vlr1 timers.periodic_update=30m timers.purge=2h timers.tmsi_freeze=1h
  - attach alice a1
  - do: wait 65m
    expect:
      flow: [alice -> msc1 locationUpdatingRequest, alice -> msc1 locationUpdatingRequest]
      never: ["* -> hlr1 *"]
      state: {vlr1.alice.attached: true}
  - do: [coverage alice off, wait 25m]
    expect:
      state: {vlr1.alice.attached: true}
  - do: wait 10m
    expect:
      state: {vlr1.alice.attached: false}
  - do: wait 2h
    expect:
      flow: [vlr1 -> hlr1 purgeMS imsi=alice vlr-Number=99910000011]
      state: {vlr1.alice: none, hlr1.alice.purged: true, vlr1.frozen_tmsis: 1}
  - do: coverage alice on
    expect:
      flow: [vlr1 -> msc1 provideIMSI, vlr1 -> hlr1 updateLocation]
      state: {hlr1.alice.purged: false}
  - do: wait 1h
    expect:
      state: {vlr1.frozen_tmsis: 0}
  - do: purge alice
    expect:
      flow: [vlr1 -> hlr1 purgeMS]
  - do: purge alice
    expect: {result: unidentifiedSubscriber}
