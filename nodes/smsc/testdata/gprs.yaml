title: Through the SGSN, and the second path
steps:
  - do: [gprs-attach alice a1, gprs-attach bob b1, sms alice bob one]
    expect:
      flow:
        - sgsn1 -> smsc1 mo-ForwardSM
        - hlr1 -> smsc1 sendRoutingInfoForSM result networkNode-Number=sgsn1 gprsNodeIndicator=true
        - smsc1 -> sgsn1 mt-ForwardSM
      state: {bob.inbox.last: one}
  - do: sms alice bob no domain=cs
    expect: {result: refused}
  - do: [gprs-detach bob, sms alice bob two]
    expect:
      flow:
        - sgsn1 -> smsc1 absentSubscriberSM absentSubscriberDiagnosticSM=6
        - smsc1 -> hlr1 reportSM-DeliveryStatus deliveryOutcomeIndicator=true
      state: {hlr1.bob.mwd: {mnrf: false, mnrg: true, gprs_reason: detached}}
  - do: gprs-attach bob b1
    expect:
      flow: [hlr1 -> smsc1 alertServiceCentre, smsc1 -> sgsn1 mt-ForwardSM]
  - do: [memory bob full, sms alice bob three, memory bob free]
    expect:
      flow: [sgsn1 -> hlr1 readyForSM alertReason=memoryAvailable alertReasonIndicator=true]
      state: {bob.inbox.last: three}

  - say: With both domains the MSC comes first.
    do: [attach alice a1, attach bob b1, sms alice bob four]
    expect:
      flow: [msc1 -> smsc1 mo-ForwardSM, hlr1 -> smsc1 sendRoutingInfoForSM result networkNode-Number=msc2 sgsn-Number=sgsn1]
      never: [smsc1 -> sgsn1 mt-ForwardSM]
  - do: [fail msc2, sms alice bob five domain=ps, recover msc2]
    expect:
      flow: [sgsn1 -> smsc1 mo-ForwardSM, smsc1 -> sgsn1 mt-ForwardSM]
      never: ["* -> * reportSM-DeliveryStatus"]
      state: {bob.inbox.last: five}
  - do: [detach bob, sms alice bob six]
    expect:
      flow:
        - msc2 -> smsc1 absentSubscriberSM
        - smsc1 -> sgsn1 mt-ForwardSM
        - smsc1 -> hlr1 reportSM-DeliveryStatus sm-DeliveryOutcome=absentSubscriber additionalSM-DeliveryOutcome=successfulTransfer
      state: {bob.inbox.last: six, hlr1.bob.mwd: {mnrf: true, mnrg: false, centres: none}}
  - do: sms alice bob seven
    expect:
      never: [smsc1 -> msc2 mt-ForwardSM]
      state: {bob.inbox.last: seven}
  - say: A phone that has answered is not asked again by the other path.
    do: [attach bob b1, memory bob full, sms alice bob eight]
    expect:
      never: [smsc1 -> sgsn1 mt-ForwardSM]
  - do: [memory bob free, coverage bob off, sms alice bob nine]
    expect:
      flow: [smsc1 -> hlr1 reportSM-DeliveryStatus absentSubscriberDiagnosticSM=0 additionalAbsentSubscriberDiagnosticSM=5]
      state: {hlr1.bob.mwd: {mnrf: true, mnrg: true, centres: [smsc1]}}
  - do: coverage bob on
    expect:
      state: {bob.inbox.count: 9, bob.inbox.last: nine, hlr1.bob.mwd: {mnrf: false, mnrg: false}}
