title: An HLR and an MSC that are not ours
network:
  plmns: {home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}}
  nodes:
    smsc1: {type: smsc, pc: 1, gt: "99910000061", retry: [1h]}
    hlr:
      type: scripted
      ssn: 6
      pc: 2
      gt: "99910000001"
      rules:
        - on: sendRoutingInfoForSM
          every: 3
          error: absentSubscriberSM
          later:
            after: 5m
            to: $serviceCentreAddress
            operation: alertServiceCentre
            argument: {msisdn: $msisdn, serviceCentreAddress: $serviceCentreAddress}
        - on: sendRoutingInfoForSM
          result: {imsi: "001010000000002", locationInfoWithLMSI: {networkNode-Number: "99910000012"}}
    msc:
      type: scripted
      ssn: 8
      pc: 3
      gt: "99910000012"
      rules:
        - {on: mt-ForwardSM, times: 1, error: illegalSubscriber}
        - {on: mt-ForwardSM, times: 1, error: illegalEquipment}
  subscribers: [{name: bob, imsi: "001010000000002", msisdn: "99910100002"}]
steps:
  - do: [sms smsc1 bob one report=true, sms smsc1 bob two report=true]
    expect:
      state: {smsc1.reports: [{status: connectionRejected}, {status: connectionRejected}], smsc1.stored: 0}
  - say: This HLR does not say that it has listed the centre, so the centre asks for that.
    do: sms smsc1 bob three
    expect:
      flow: [hlr -> smsc1 absentSubscriberSM, smsc1 -> hlr reportSM-DeliveryStatus]
  - do: wait 301s
    expect:
      flow: [hlr -> smsc1 alertServiceCentre, smsc1 -> msc mt-ForwardSM]
      state: {smsc1.delivered: 1}
  - say: This MSC ends the dialogue with each answer, although more was announced.
    do: sms smsc1 bob жжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжж
    expect:
      flow: [smsc1 -> msc mt-ForwardSM moreMessagesToSend=true imsi=bob, smsc1 -> msc mt-ForwardSM]
      state: {smsc1.delivered: 3}
