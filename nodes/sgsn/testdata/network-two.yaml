plmns:
  home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
nodes:
  hlr:  {type: hlr, pc: 1, gt: "99910000001"}
  east: {type: sgsn, pc: 2, gt: "99910000002"}
  west: {type: sgsn, pc: 3, gt: "99910000003"}
  ggsn: {type: scripted, pc: 4, gt: "99910000004", ssn: 150}
cells:
  e1: {sgsn: east, lac: 1, ci: 1}
  e2: {sgsn: east, lac: 1, ci: 2}
  e3: {sgsn: east, lac: 1, rac: 1, ci: 3}
  w1: {sgsn: west, lac: 2, ci: 1}
subscribers:
  - {name: alice, imsi: "001010000000001", msisdn: "99910100001"}
