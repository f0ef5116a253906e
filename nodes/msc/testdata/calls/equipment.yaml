title: Calls with a peer that is not a simulated switch or register
network:
  plmns:
    home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
  nodes:
    hlr:  {type: hlr, pc: 1, gt: "99910000001"}
    vlr:  {type: vlr, pc: 2, gt: "99910000002", roaming_numbers: {first: "99910100001", count: 4}}
    msc:  {type: msc, pc: 3, gt: "99910000003"}
    gmsc: {type: scripted, pc: 4, gt: "99910000004", ssn: 8}
    far:
      type: scripted
      pc: 5
      gt: "99910000005"
      ssn: 7
      rules: [{on: provideRoamingNumber, result: {roamingNumber: "4930555000"}}]
  cells:
    a1: {msc: msc, lac: 1, ci: 1}
  subscribers:
    - {name: alice, imsi: "001010000000001", msisdn: "99910100001"}
    - {name: bob, imsi: "001010000000002", msisdn: "99910100002"}
steps:
  - attach alice a1
  - say: The pool passes over the numbers of subscribers.
    do: send gmsc hlr sendRoutingInfo msisdn=alice interrogationType=basicCall gmsc-OrGsmSCF-Address=gmsc
    expect: {value: {extendedRoutingInfo: {routingInfo: {roamingNumber: "99910100003"}}}, state: {vlr.roaming_numbers.used: 1}}
  - send gmsc hlr sendRoutingInfo msisdn=alice interrogationType=basicCall gmsc-OrGsmSCF-Address=gmsc
  - do: send gmsc vlr provideRoamingNumber imsi=alice msc-Number=msc
    expect: {result: noRoamingNumberAvailable}
  - do: send gmsc msc releaseResources msrn=99910100003
    expect: {state: {vlr.roaming_numbers.used: 1}}
  - do: send gmsc msc releaseResources msrn=99910100003
    expect: {result: unexpectedDataValue}
  - do: wait 31s
    expect: {state: {vlr.roaming_numbers.used: 0}}
  - do: send gmsc hlr sendRoutingInfo msisdn=alice interrogationType=basicCall gmsc-OrGsmSCF-Address=gmsc or-Interrogation=true
    expect: {result: or-NotAllowed}
  - do: send gmsc hlr sendRoutingInfo msisdn=alice interrogationType=basicCall gmsc-OrGsmSCF-Address=gmsc basicServiceGroup.ext-BearerService=dataCDA-9600bps
    expect: {result: bearerServiceNotProvisioned}
  - say: Bob is at a VLR that is not simulated, so the circuit leaves the simulation.
    do: [send far hlr updateLocation imsi=bob msc-Number=gmsc vlr-Number=far, call alice bob]
    expect: {flow: [hlr -> far provideRoamingNumber], state: {alice.call: {state: active, with: bob}, msc.circuits: 1}}
  - do: hangup alice
    expect: {state: {msc.circuits: 0}}
