plmns:
  home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
nodes:
  hlr:  {type: hlr, pc: 1, gt: "99910000001"}
  vlr1: {type: vlr, pc: 2, gt: "99910000011"}
  msc1: {type: msc, pc: 3, gt: "99910000012", vlr: vlr1}
  vlr2: {type: vlr, pc: 4, gt: "99910000021"}
  msc2: {type: msc, pc: 5, gt: "99910000022", vlr: vlr2}
  vlr3: {type: vlr, pc: 6, gt: "99910000031", unsupported: [camel]}
  msc3: {type: msc, pc: 7, gt: "99910000032", vlr: vlr3}
  smsc: {type: smsc, pc: 8, gt: "99910000061"}
  peer: {type: scripted, pc: 9, gt: "99910000070"}
  scf:
    type: scf
    pc: 10
    gt: "99910000071"
    balance: 90s
    sms_cost: 40s
    services:
      1: prepaid
      2: {translate: {"800": "99910100002", "99910100002": "99910100003"}}
      3: {bar: ["999101"], allow: ["99910100002"]}
      42: prepaid
cells:
  a1: {msc: msc1, lac: 1, ci: 1}
  b1: {msc: msc2, lac: 2, ci: 1}
  c1: {msc: msc3, lac: 3, ci: 1}
profile: {ki: 465b5ce8b199b49faa5f0a2ee238a6bc, opc: cd63cb71954a9f4e48a5994e37a02baf}
subscribers:
  - {name: alice, imsi: "001010000000001", msisdn: "99910100001", camel: {scf: scf, service_key: 1, phase: 2}}
  - {name: bob,   imsi: "001010000000002", msisdn: "99910100002"}
  - {name: carol, imsi: "001010000000003", msisdn: "99910100003"}
  - {name: crowd, imsi: "001010001000000", msisdn: "999102000000", count: 20, camel: {scf: scf, service_key: 1, phase: 3}}
