plmns:
  home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
nodes:
  hlr:  {type: scripted, pc: 1, gt: "99910000001", ssn: 6}
  eir:  {type: scripted, pc: 2, gt: "99910000002", ssn: 9}
  vlr:  {type: vlr, pc: 3, gt: "99910000003"}
  msc:  {type: msc, pc: 4, gt: "99910000004", vlr: vlr}
  sgsn: {type: sgsn, pc: 5, gt: "99910000005"}
  sc:   {type: scripted, pc: 6, gt: "99910000006", ssn: 8}
  flaky:
    type: scripted
    pc: 7
    gt: "99910000007"
    ssn: 6
    rules:
      - on: sendRoutingInfoForSM
        every: 3
        invoke: {operation: informServiceCentre, argument: {mw-Status: [mnrf-Set]}}
        error: absentSubscriberSM
        parameter: {absentSubscriberDiagnosticSM: 1}
        later:
          after: 5m
          to: $serviceCentreAddress
          operation: alertServiceCentre
          argument: {msisdn: $msisdn, serviceCentreAddress: $serviceCentreAddress}
  scf:
    type: scripted
    pc: 8
    gt: "99910000008"
    rules:
      - on: processUnstructuredSS-Request
        match: {text: "*123#"}
        invoke: {operation: unstructuredSS-Request, argument: {text: "1 Balance, 2 Top up"}}
        replies:
          - match: {text: 1}
            result: {text: "${subscriber.msisdn} has $$5"}
          - match: {text: 2}
            invoke: {operation: unstructuredSS-Request, argument: {text: "Amount?"}}
            result: {text: "Added ${reply.text} €"}
        result: {text: Unknown choice}
      - on: processUnstructuredSS-Request
        match: {text: "*7*..."}
        subscriber: bob
        result: {text: $text}
        later: {operation: unstructuredSS-Notify, argument: {text: Thanks}}
      - on: processUnstructuredSS-Request
        error: ussd-Busy
cells:
  a1: {msc: msc, sgsn: sgsn, lac: 1, ci: 1, lat: 52.5, lon: 13.4}
profile: {ki: 465b5ce8b199b49faa5f0a2ee238a6bc, opc: cd63cb71954a9f4e48a5994e37a02baf}
subscribers:
  - {name: alice, imsi: "001010000000001", msisdn: "99910100001", hlr: hlr}
  - {name: bob, imsi: "001010000000002", msisdn: "99910100002", hlr: hlr}
