title: Restarts and failures
steps:
  - do: [attach alice a1, attach bob b1, restart vlr2, sms alice bob one]
    expect:
      flow: [msc2 -> smsc1 unidentifiedSubscriber, smsc1 -> hlr1 reportSM-DeliveryStatus absentSubscriberDiagnosticSM=9]
      state: {hlr1.bob.mwd: {mnrf: true, reason: unidentified}}
  - say: A VLR that restores the record learns of the flag.
    do: send vlr2 hlr1 restoreData imsi=bob
    expect:
      value: {msNotReachable: true}
  - do: wait 3h1m
    expect:
      flow: [vlr2 -> hlr1 updateLocation, hlr1 -> smsc1 alertServiceCentre]
      state: {bob.inbox.count: 1}
  - say: The store outlasts its centre, which tries again for the alerts that it has missed.
    do: [detach bob, sms alice bob two, sms alice bob three validity=1m report=true, fail smsc1, attach bob b1, wait 2m]
    expect:
      state: {smsc1.stored: 2, bob.inbox.count: 1}
  - do: restart smsc1
    expect:
      state: {bob.inbox.count: 2, bob.inbox.last: two, alice.reports: [{text: three, status: expired}], smsc1.stored: 0}
  - do: [fail hlr1, sms alice bob four, recover hlr1, wait 61s]
    expect:
      state: {bob.inbox.last: four}
  - do: [fail vlr2, sms alice bob five]
    expect:
      flow: [msc2 -> smsc1 systemFailure]
      never: ["* -> * reportSM-DeliveryStatus"]
  - do: [recover vlr2, wait 61s]
    expect:
      state: {bob.inbox.last: five}
  - say: A VLR whose readyForSM gets nowhere keeps its flag.
    do: [coverage bob off, sms alice bob six, fail hlr1, coverage bob on]
    expect:
      state: {vlr2.bob.not_reachable: true}
  - do: [recover hlr1, sms bob alice hello]
    expect:
      flow: [vlr2 -> hlr1 readyForSM]
      state: {bob.inbox.last: six}
