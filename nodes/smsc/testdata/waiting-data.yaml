title: Whose waiting data a report is for, and what an alert passes on (29.002 12.1, 12.3 to 12.5, 23.6)
steps:
  - say: A centre that has no number for the subscriber gives the dummy one and the IMSI, and gets both back.
    do: 'send smsc1 hlr1 sendRoutingInfoForSM {msisdn: "000000000000000", imsi: bob, sm-RP-PRI: false, serviceCentreAddress: smsc1}'
    expect: {result: absentSubscriberSM}
  - do: "send vlr1 hlr1 readyForSM {imsi: bob, alertReason: ms-Present, maximumUeAvailabilityTime: 'eb1f1c00'}"
    expect:
      flow: [hlr1 -> smsc1 alertServiceCentre imsi=bob maximumUeAvailabilityTime=eb1f1c00]

  - say: An outcome in IMS sets no flag of the other domains, and presence in IMS clears none.
    do: "send smsc1 hlr1 reportSM-DeliveryStatus {msisdn: alice, serviceCentreAddress: smsc1, sm-DeliveryOutcome: absentSubscriber, ip-sm-gw-Indicator: true}"
    expect:
      state: {hlr1.alice.mwd: {mnrf: false, mnrg: false, centres: [smsc1]}}
  - do:
      - "send smsc1 hlr1 reportSM-DeliveryStatus {msisdn: alice, serviceCentreAddress: smsc1, sm-DeliveryOutcome: absentSubscriber}"
      - "send vlr1 hlr1 readyForSM {imsi: alice, alertReason: ms-Present, additionalAlertReasonIndicator: true}"
    expect:
      flow: [hlr1 -> smsc1 alertServiceCentre]
      state: {hlr1.alice.mwd.mnrf: true}

  - say: A centre that knows nothing of GPRS reports on the only domain that a subscriber has.
    do:
      - set carol network_access=ps
      - "send smsc1 hlr1 reportSM-DeliveryStatus {msisdn: carol, serviceCentreAddress: smsc1, sm-DeliveryOutcome: absentSubscriber}"
    expect:
      state: {hlr1.carol.mwd: {mnrf: false, mnrg: true}}

  - say: A request about a supplementary service shows that the phone is back, also where its VLR has not missed it (figure 23.4/1).
    do:
      - attach alice a1
      - "send smsc1 hlr1 reportSM-DeliveryStatus {msisdn: alice, serviceCentreAddress: smsc1, sm-DeliveryOutcome: absentSubscriber}"
      - ussd alice *#21#
    expect:
      flow: [vlr1 -> hlr1 interrogateSS, hlr1 -> smsc1 alertServiceCentre]
      never: [readyForSM]
      state: {hlr1.alice.mwd: {mnrf: false, centres: none}}
  - say: A request about a subscriber that is registered nowhere shows nothing.
    do:
      - "send smsc1 hlr1 reportSM-DeliveryStatus {msisdn: bob, serviceCentreAddress: smsc1, sm-DeliveryOutcome: absentSubscriber}"
      - "send vlr1 hlr1 interrogateSS {ss-Code: cfu} subscriber=bob"
    expect:
      never: [alertServiceCentre]
      state: {hlr1.bob.mwd.mnrf: true}
