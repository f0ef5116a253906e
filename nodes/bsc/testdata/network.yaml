plmns:
  home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
nodes:
  hlr1:  {type: hlr,  pc: 101, gt: "99910000001"}
  vlr1:  {type: vlr,  pc: 111, gt: "99910000011"}
  msc1:  {type: msc,  pc: 185, gt: "99910000012", vlr: vlr1}
  bsc1:  {type: bsc,  pc: 187, msc: msc1}
  bsc2:  {type: bsc,  pc: 188, msc: msc1}
  vlr3:  {type: vlr,  pc: 131, gt: "99910000031"}
  msc3:  {type: msc,  pc: 132, gt: "99910000032", vlr: vlr3}
  bsc3:  {type: bsc,  pc: 133, msc: msc3}
  smsc1: {type: smsc, pc: 161, gt: "99910000061"}
  smlc1: {type: smlc, pc: 190, gt: "99910000052"}
  gmlc1: {type: gmlc, pc: 151, gt: "99910000051", clients: {fleet: {type: value-added, number: "99910000801"}}}
cells:
  a1: {bsc: bsc1, lac: 100, ci: 1, lat: 52.52, lon: 13.40}
  a2: {bsc: bsc2, lac: 100, ci: 2, lat: 52.53, lon: 13.42}
  a3: {msc: msc1, lac: 100, ci: 3, lat: 52.54, lon: 13.42}
  c1: {bsc: bsc3, lac: 300, ci: 1, lat: 52.50, lon: 13.40}
profile: {ki: 465b5ce8b199b49faa5f0a2ee238a6bc, opc: cd63cb71954a9f4e48a5994e37a02baf}
subscribers:
  - {name: alice, imsi: "001010000000001", msisdn: "99910100001", privacy: [universal]}
  - {name: bob,   imsi: "001010000000002", msisdn: "99910100002"}
  - {name: crowd, imsi: "001010001000000", msisdn: "999102000000", count: 1000}
