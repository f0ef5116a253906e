title: Barring, criteria, and VLRs that cannot ask a gsmSCF
network: network.yaml
steps:
  - say: Barring goes by where the call is sent. As dialled, 800 would be abroad.
    do:
      - attach alice a1
      - attach bob b1
      - 'set alice "camel={scf: scf, service_key: 2, phase: 2}" barring=internationalOGCallsBarred'
      - call alice 800
      - hangup alice
  - do:
      - 'set alice "camel={scf: peer, phase: 2}"'
      - 'set peer rules="{on: initialDP, invoke: {operation: connect, argument: {destinationRoutingAddress: ''4420700000''}}}"'
      - call alice bob
    expect: {result: callBarred, flow: [connect], never: [sendRoutingInfo]}
  - {do: [set alice barring=allOG-CallsBarred, call alice bob], expect: {result: callBarred, never: [initialDP]}}
  - say: Only the calls that meet an HLR's criteria trigger.
    do:
      - set alice barring=none
      - >-
        send hlr vlr1 insertSubscriberData {imsi: alice, vlrCamelSubscriptionInfo: {
        o-CSI: {o-BcsmCamelTDPDataList: [{o-BcsmTriggerDetectionPoint: collectedInfo, serviceKey: 2, gsmSCF-Address: "99910000071", defaultCallHandling: continueCall}]},
        o-BcsmCamelTDP-CriteriaList: [{o-BcsmTriggerDetectionPoint: collectedInfo, callTypeCriteria: notForwarded, basicServiceCriteria: [{ext-Teleservice: telephony}],
        destinationNumberCriteria: {matchType: inhibiting, destinationNumberList: ["999101"], destinationNumberLengthList: [4]}}]}}
      - call alice bob
      - hangup alice
      - call alice 8000
    expect: {result: unreachable, never: [initialDP]}
  - {do: [call alice 800, hangup alice], expect: {flow: [initialDP, connect]}}
  - say: What goes with an O-CSI withdraws that when it comes alone.
    do: 'send hlr vlr1 insertSubscriberData {imsi: alice, vlrCamelSubscriptionInfo: {tif-CSI: true}}'
    expect: {value: {offeredCamel4CSIs: [o-csi]}, state: {vlr1.alice.camel: null}}
  - say: A report that comes twice gets one new period.
    do:
      - 'set alice "camel={scf: scf, service_key: 1, phase: 2}"'
      - call alice bob
      - fault duplicate operation=applyChargingReport count=1
      - wait 70s
      - hangup alice
    expect: {never: [error], state: {scf.alice.balance: 20}}
  - say: Version 1 has no restriction, so the subscriber cannot stay, or come.
    do: [set vlr3 map_version=1, attach carol c1, 'set carol "camel={scf: scf, default_handling: release}"']
    expect: {flow: [hlr -> vlr3 cancelLocation]}
  - {do: attach carol c1, expect: {result: roamingNotAllowed, never: [insertSubscriberData]}}
  - do: ['set carol "camel={scf: scf}"', attach carol c1]
