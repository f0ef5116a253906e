title: What other equipment may ask
steps:
  - do: [attach alice a1, attach bob b1, gprs-attach bob b1]
  - say: A centre that knows nothing of GPRS hears of one node.
    do: send smsc1 hlr1 sendRoutingInfoForSM msisdn=bob sm-RP-PRI=true serviceCentreAddress=smsc1
    expect:
      value: {imsi: "001010000000002", locationInfoWithLMSI: {networkNode-Number: "99910000022", additional-Number: none}}
  - do: send smsc1 hlr1 sendRoutingInfoForSM msisdn=carol sm-RP-PRI=true serviceCentreAddress=smsc1 sm-deliveryNotIntended=onlyIMSI-requested
    expect:
      value: {imsi: "001010000000003"}
      state: {hlr1.carol.mwd.mnrf: false}
  - do: send smsc1 hlr1 sendRoutingInfoForSM msisdn=bob sm-RP-PRI=true serviceCentreAddress=smsc1 sm-deliveryNotIntended=onlyMCC-MNC-requested
    expect:
      value: {imsi: "001010000000000", locationInfoWithLMSI.networkNode-Number: "99910000001"}
  - do: send smsc1 hlr1 sendRoutingInfoForSM msisdn=carol sm-RP-PRI=true serviceCentreAddress=smsc1 singleAttemptDelivery=true
    expect: {result: absentSubscriberSM, state: {hlr1.carol.mwd.centres: none}}
  - do: send smsc1 hlr1 reportSM-DeliveryStatus msisdn=99910199999 serviceCentreAddress=smsc1 sm-DeliveryOutcome=absentSubscriber
    expect: {result: unknownSubscriber}
  - do: >-
      send smsc1 hlr1 reportSM-DeliveryStatus msisdn=bob serviceCentreAddress=smsc1 sm-DeliveryOutcome=absentSubscriber
      deliveryOutcomeIndicator=true additionalSM-DeliveryOutcome=absentSubscriber
    expect: {result: unexpectedDataValue, state: {hlr1.bob.mwd.mnrg: false}}
  - do: send vlr1 hlr1 readyForSM imsi=001019999999999 alertReason=ms-Present
    expect: {result: unknownSubscriber}
  - do: send hlr1 smsc1 alertServiceCentre msisdn=bob serviceCentreAddress=smsc1
    expect: {never: ["* -> * sendRoutingInfoForSM"]}
  - do: send hlr1 smsc1 alertServiceCentre msisdn=bob serviceCentreAddress=99910000069
    expect: {result: unexpectedDataValue}

  - do: 'send smsc1 msc2 mt-ForwardSM {sm-RP-DA: {noSM-RP-DA: true}, sm-RP-OA: {serviceCentreAddressOA: smsc1}, sm-RP-UI: {from: alice, text: x}}'
    expect: {result: unexpectedDataValue}
  - do: 'send smsc1 msc2 mt-ForwardSM {sm-RP-DA: {imsi: bob}, sm-RP-OA: {msisdn: alice}, sm-RP-UI: {from: alice, text: x}}'
    expect: {result: unexpectedDataValue}
  - do: 'send smsc1 msc2 mt-ForwardSM {sm-RP-DA: {lmsi: "00000001"}, sm-RP-OA: {serviceCentreAddressOA: smsc1}, sm-RP-UI: {from: alice, text: x}}'
    expect: {result: unidentifiedSubscriber}
  - say: A centre that announces more and sends none frees the phone by closing.
    do:
      - 'send smsc1 msc2 mt-ForwardSM {sm-RP-DA: {imsi: bob}, sm-RP-OA: {serviceCentreAddressOA: smsc1}, sm-RP-UI: {from: alice, text: x}, moreMessagesToSend: true}'
      - sms alice bob y
    expect:
      never: [smsc1 -> sgsn1 mt-ForwardSM]
      state: {bob.inbox.count: 2}
  - say: A message of type 0 is acknowledged and not shown.
    do: 'send smsc1 sgsn1 mt-ForwardSM {sm-RP-DA: {imsi: bob}, sm-RP-OA: {serviceCentreAddressOA: smsc1}, sm-RP-UI: "04028121400052101000000000013f"}'
    expect:
      state: {bob.inbox.count: 2}

  - do: 'send msc1 smsc1 mo-ForwardSM {sm-RP-DA: {imsi: bob}, sm-RP-OA: {msisdn: alice}, sm-RP-UI: {to: bob, text: x}}'
    expect: {result: unexpectedDataValue}
  - do: 'send msc1 smsc1 mo-ForwardSM {sm-RP-DA: {serviceCentreAddressDA: smsc1}, sm-RP-OA: {noSM-RP-OA: true}, sm-RP-UI: {to: bob, text: x}}'
    expect: {result: unexpectedDataValue}
  - say: A sender that the network file lacks is served.
    do: 'send msc1 smsc1 mo-ForwardSM {sm-RP-DA: {serviceCentreAddressDA: smsc1}, sm-RP-OA: {msisdn: "4915112345"}, sm-RP-UI: {to: bob, text: z}}'
    expect:
      state: {bob.inbox: {from: "4915112345", last: z}}
