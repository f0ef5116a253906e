# Two operators, each with an HLR and a centre. msc2 and msc3 share a VLR.
plmns:
  home:   {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
  abroad: {mcc: "999", mnc: "70", cc: "990", ndc: "20"}
nodes:
  hlr1:  {type: hlr,  plmn: home, pc: 101, gt: "99910000001"}
  vlr1:  {type: vlr,  plmn: home, pc: 111, gt: "99910000011"}
  msc1:  {type: msc,  plmn: home, pc: 112, gt: "99910000012", vlr: vlr1}
  vlr2:  {type: vlr,  plmn: home, pc: 121, gt: "99910000021"}
  msc2:  {type: msc,  plmn: home, pc: 122, gt: "99910000022", vlr: vlr2}
  msc3:  {type: msc,  plmn: home, pc: 132, gt: "99910000032", vlr: vlr2}
  sgsn1: {type: sgsn, plmn: home, pc: 141, gt: "99910000041"}
  sgsn2: {type: sgsn, plmn: home, pc: 142, gt: "99910000042"}
  smsc1: {type: smsc, plmn: home, pc: 161, gt: "99910000061"}
  smsc2: {type: smsc, plmn: home, pc: 162, gt: "99910000062"}
  hlr9:  {type: hlr,  plmn: abroad, pc: 901, gt: "99020000001"}
  vlr9:  {type: vlr,  plmn: abroad, pc: 911, gt: "99020000011"}
  msc9:  {type: msc,  plmn: abroad, pc: 912, gt: "99020000012", vlr: vlr9}
  sgsn9: {type: sgsn, plmn: abroad, pc: 941, gt: "99020000041"}
  smsc9: {type: smsc, plmn: abroad, pc: 961, gt: "99020000061"}
cells:
  a1: {msc: msc1, sgsn: sgsn1, lac: 100, ci: 1}
  a2: {msc: msc1, sgsn: sgsn1, lac: 101, ci: 2}
  b1: {msc: msc2, sgsn: sgsn2, lac: 200, ci: 1}
  c1: {msc: msc3, sgsn: sgsn2, lac: 300, ci: 1}
  x1: {msc: msc9, sgsn: sgsn9, lac: 900, ci: 1}
profile:
  ki:  465b5ce8b199b49faa5f0a2ee238a6bc
  opc: cd63cb71954a9f4e48a5994e37a02baf
subscribers:
  - {name: alice, imsi: "001010000000001", msisdn: "99910100001"}
  - {name: bob,   imsi: "001010000000002", msisdn: "99910100002"}
  - {name: carol, imsi: "001010000000003", msisdn: "99910100003", smsc: smsc2}
  - {name: zoe,   imsi: "999700000000001", msisdn: "99020100001"}
