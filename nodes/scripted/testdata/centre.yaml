title: A real centre waits for the alert of a scripted HLR
network:
  plmns:
    home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
  nodes:
    vlr: {type: vlr, pc: 1, gt: "99910000001"}
    msc: {type: msc, pc: 2, gt: "99910000002", vlr: vlr}
    smsc: {type: smsc, pc: 3, gt: "99910000003", retry: 10h}
    hlr:
      type: scripted
      pc: 4
      gt: "99910000004"
      ssn: 6
      rules:
        - on: sendRoutingInfoForSM
          every: 2
          error: absentSubscriberSM
          later:
            after: 5m
            operation: alertServiceCentre
            argument: {msisdn: $msisdn, serviceCentreAddress: $serviceCentreAddress}
        - on: sendRoutingInfoForSM
          result: {imsi: $subscriber.imsi, networkNode-Number: msc}
  cells:
    a1: {msc: msc, lac: 1, ci: 1, lat: 52.5, lon: 13.4}
  profile: {ki: 465b5ce8b199b49faa5f0a2ee238a6bc, opc: cd63cb71954a9f4e48a5994e37a02baf}
  subscribers:
    - {name: alice, imsi: "001010000000001", msisdn: "99910100001"}
    - {name: bob, imsi: "001010000000002", msisdn: "99910100002"}
steps:
  - do: [attach alice a1, attach bob a1, sms alice bob one, sms alice bob two]
    expect:
      flow: [hlr -> smsc absentSubscriberSM]
      state: {bob.inbox.count: 1}
  - do: wait 6m
    expect:
      flow: [hlr -> smsc alertServiceCentre, smsc -> msc mt-ForwardSM]
      state: {bob.inbox.last: two}
