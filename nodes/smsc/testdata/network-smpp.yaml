plmns: {home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}}
nodes:
  hlr1: {type: hlr, pc: 1, gt: "99910000001"}
  vlr1: {type: vlr, pc: 2, gt: "99910000011"}
  msc1: {type: msc, pc: 3, gt: "99910000012", vlr: vlr1}
  smsc1:
    type: smsc
    pc: 4
    gt: "99910000061"
    store: 40
    smpp:
      accounts:
        shop: {password: secret, numbers: ["1234", "55*"], window: 2}
        slow: {password: other, numbers: ["5599"], rate: 2}
cells: {a1: {msc: msc1, lac: 100, ci: 1}}
profile: {ki: 465b5ce8b199b49faa5f0a2ee238a6bc, opc: cd63cb71954a9f4e48a5994e37a02baf}
subscribers:
  - {name: alice, imsi: "001010000000001", msisdn: "99910100001"}
  - {name: bob, imsi: "001010000000002", msisdn: "99910100002"}
