title: Which calls the answer to ist-Alert ends (29.002, 10.13.3 and 17.7.3)
network:
  plmns:
    home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
  nodes:
    hlr:
      type: scripted
      pc: 1
      gt: "99910000001"
      ssn: 6
      rules:
        - {on: updateLocation, subscriber: alice, invoke: {operation: insertSubscriberData, argument: {teleserviceList: [telephony], istAlertTimer: 255}}}
        - {on: sendRoutingInfo, times: 1, result: {imsi: alice, extendedRoutingInfo: {routingInfo: {roamingNumber: "4930555"}}, istAlertTimer: 15}}
        - {on: sendRoutingInfo, subscriber: alice, result: {imsi: alice, extendedRoutingInfo: {routingInfo: {roamingNumber: "4930555"}}, istAlertTimer: 200}}
        - {on: ist-Alert, times: 1, result: {callTerminationIndicator: 10}}
        - {on: ist-Alert, result: {callTerminationIndicator: 11}}
    vlr: {type: vlr, pc: 2, gt: "99910000002"}
    msc: {type: msc, pc: 3, gt: "99910000003"}
  cells:
    a1: {msc: msc, lac: 1, ci: 1}
  subscribers:
    - {name: alice, imsi: "001010000000001", msisdn: "99910100001", hlr: hlr}
    - {name: bob, imsi: "001010000000002", msisdn: "99910100002", hlr: hlr}
    - {name: carol, imsi: "001010000000003", msisdn: "99910100003", hlr: hlr}
steps:
  - do: [attach alice a1, attach bob a1, attach carol a1, call bob alice, call carol alice, call alice bob]
  - say: A value up to 10 ends only the call that was reported.
    do: wait 16m
    expect: {state: {bob.call: none, carol.call.state: active, alice.call.state: active}}
  - say: A higher one ends all calls to Alice at the gateway, but not the one that she makes.
    do: [call bob alice, wait 190m]
    expect: {state: {bob.call: none, carol.call: none, alice.call.state: active}}
  - do: wait 50m
    expect: {state: {alice.call: none}}
  - say: A withdrawal in the answer reaches the VLR too (7.6.3.68).
    do: ['set hlr rules="{on: ist-Alert, result: {istInformationWithdraw: true}}"', call alice bob, wait 256m]
    expect: {state: {alice.call.state: active, vlr.alice.ist: none}}
