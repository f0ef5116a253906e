title: A recipient that is away
steps:
  - say: The HLR itself knows that Bob has never registered.
    do: [attach alice a1, sms alice bob one]
    expect:
      flow: [hlr1 -> smsc1 absentSubscriberSM absentSubscriberDiagnosticSM=3 additionalAbsentSubscriberDiagnosticSM=7, hlr1 -> smsc1 informServiceCentre]
      never: ["* -> * mt-ForwardSM", "* -> * reportSM-DeliveryStatus"]
      state:
        hlr1.bob.mwd: {mnrf: true, mnrg: true, mcef: false, reason: not registered, centres: [smsc1]}
        smsc1.bob: {stored: 1, failure: absentSubscriberSM, next_retry: 1m0s}
  - do: attach bob b1
    expect:
      flow: [vlr2 -> hlr1 updateLocation, hlr1 -> smsc1 alertServiceCentre msisdn=bob, smsc1 -> msc2 mt-ForwardSM]
      never: ["* -> * readyForSM", "* -> * informServiceCentre"]
      state: {bob.inbox.count: 1, hlr1.bob.mwd: {mnrf: false, centres: none}, smsc1.bob: none}

  - say: Only the VLR knows of a detach.
    do: [detach bob, sms alice bob two]
    expect:
      flow:
        - msc2 -> smsc1 absentSubscriberSM absentSubscriberDiagnosticSM=1
        - smsc1 -> hlr1 reportSM-DeliveryStatus sm-DeliveryOutcome=absentSubscriber absentSubscriberDiagnosticSM=1
      never: [msc2 -> bob paging]
      state: {vlr2.bob.not_reachable: true, hlr1.bob.mwd: {mnrf: true, reason: detached}}
  - do: sms alice bob three
    expect:
      flow: [hlr1 -> smsc1 absentSubscriberSM, hlr1 -> smsc1 informServiceCentre mw-Status=mnrf-Set]
      never: ["* -> * mt-ForwardSM"]
  - do: attach bob b1
    expect:
      flow:
        - vlr2 -> hlr1 readyForSM alertReason=ms-Present
        - hlr1 -> smsc1 alertServiceCentre
        - smsc1 -> msc2 mt-ForwardSM moreMessagesToSend=true
        - smsc1 -> msc2 mt-ForwardSM
      state: {bob.inbox.messages: [{text: one}, {text: two}, {text: three}], vlr2.bob.not_reachable: false}

  - say: Nobody knows of a loss of coverage.
    do: [coverage bob off, sms alice bob four]
    expect:
      flow: [msc2 -> bob paging, msc2 -> smsc1 absentSubscriberSM absentSubscriberDiagnosticSM=0]
  - do: [move bob c1, coverage bob on]
    expect:
      flow: [vlr3 -> hlr1 updateLocation, hlr1 -> smsc1 alertServiceCentre, smsc1 -> msc3 mt-ForwardSM]
      state: {bob.inbox.last: four}

  - do: [detach bob, purge bob, sms alice bob five]
    expect:
      flow: [hlr1 -> smsc1 absentSubscriberSM absentSubscriberDiagnosticSM=4]
  - say: The waiting data outlasts a restart of the HLR.
    do: [restart hlr1, attach bob b1]
    expect:
      flow: [hlr1 -> smsc1 alertServiceCentre]
      state: {bob.inbox.last: five}

  - say: An area that the subscription rules out.
    do: [set bob access_restriction=geran, sms alice bob six]
    expect:
      flow: ["* -> smsc1 absentSubscriberSM"]
      state: {bob.inbox.last: five, smsc1.stored: 1}
