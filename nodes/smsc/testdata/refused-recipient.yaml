title: Recipients that cannot have messages
network: network-wide.yaml
steps:
  - do: [attach alice a1, attach bob b1, sms alice 99910199999 nobody report=true]
    expect:
      flow: [hlr1 -> smsc1 unknownSubscriber]
      state: {alice.reports.last.status: notObtainable, smsc1: {stored: 0, failed: 1}}
  - do: sms alice 88812345 nowhere report=true
    expect:
      state: {alice.reports.last.status: noInterworking, smsc1.stored: 0}
  - do: [set bob teleservices=telephony, sms alice bob no report=true]
    expect:
      flow: [hlr1 -> smsc1 teleserviceNotProvisioned]
      state: {alice.reports.last.status: incompatibleDestination}
  - say: Barring may end, so the message stays.
    do: [set bob teleservices=allTeleservices barring=allIC-CallsBarred, sms alice bob one]
    expect:
      flow: [hlr1 -> smsc1 callBarred callBarringCause=operatorBarring]
      state: {smsc1.bob: {stored: 1, failure: callBarred}}
  - do: [set bob barring=none call_barring=baic, sms alice bob two]
    expect:
      flow: [hlr1 -> smsc1 callBarred callBarringCause=barringServiceActive]
  - do: [set bob call_barring=bicRoam, wait 61s]
    expect:
      state: {bob.inbox.count: 2}
  - do: [move bob x1, sms alice bob three validity=30s report=true, wait 31s]
    expect:
      flow: [hlr1 -> smsc1 callBarred]
      state: {alice.reports.last.status: expired}
  - do: [set bob call_barring=none, set vlr2 unsupported=shortMessageMT-PP, move bob b1, sms alice bob four]
    expect:
      flow: [hlr1 -> smsc1 facilityNotSupported]
  - do: [gprs-attach bob b1, wait 61s]
    expect:
      flow: [smsc1 -> sgsn2 mt-ForwardSM]
      state: {bob.inbox.last: four}
  - say: A subscriber that is withdrawn while a message waits.
    do: [sms alice carol gone report=true, withdraw carol, wait 61s]
    expect:
      state: {alice.reports.last: {text: gone, status: notObtainable}}
