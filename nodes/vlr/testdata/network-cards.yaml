plmns:
  p: {mcc: "310", mnc: "026", cc: "1", ndc: "555"}
nodes:
  h: {type: hlr, pc: 1, gt: "15550000001"}
  v: {type: vlr, pc: 2, gt: "15550000002"}
  m: {type: msc, pc: 3, gt: "15550000003"}
cells:
  c: {msc: m, lac: 1, ci: 1}
  d: {msc: m, lac: 2, ci: 2}
profile: {ki: 000102030405060708090a0b0c0d0e0f, op: 101112131415161718191a1b1c1d1e1f}
subscribers:
  - {name: sound, imsi: "310026000000001"}
  - {name: forged, imsi: "310026000000002", sim_ki: ffffffffffffffffffffffffffffffff}
  - {name: gsm, imsi: "310026000000003", sim: sim}
  - {name: forged-gsm, imsi: "310026000000004", sim: sim, sim_ki: ffffffffffffffffffffffffffffffff}
  - {name: ahead, imsi: "310026000000005", sim_sqn: 320000}
  - {name: lapsed, imsi: "310026000000006", provisioned: false}
