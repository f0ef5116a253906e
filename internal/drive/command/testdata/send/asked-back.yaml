title: What the HLR invokes back
steps:
  - set alice supplementary_services=baoc barring_control=subscriber barring_password=1234
  - attach alice a1
  - do: send vlr1 alice registerPassword allBarringSS answers=1234,4711,4711
    expect:
      flow: [hlr1 -> vlr1 getPassword, hlr1 -> vlr1 getPassword, hlr1 -> vlr1 getPassword]
      value: "4711"
  - do: send vlr1 hlr1 activateSS ss-Code=baoc imsi=alice
    expect: {result: negativePW-Check}
  - do: send vlr1 hlr1 activateSS ss-Code=baoc subscriber=alice answers=4711 version=1
    expect:
      flow: [vlr1 -> hlr1 beginSubscriberActivity, hlr1 -> vlr1 activateSS result]
  - send smsc1 alice reportSM-DeliveryStatus msisdn=alice serviceCentreAddress=smsc1 sm-DeliveryOutcome=memoryCapacityExceeded
  - do: send smsc1 alice sendRoutingInfoForSM msisdn=alice sm-RP-PRI=true serviceCentreAddress=smsc1
    expect:
      flow: [hlr1 -> smsc1 informServiceCentre]
      never: [smsc1 -> hlr1 reject]
      value: {imsi: alice}
