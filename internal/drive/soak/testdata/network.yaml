# What the built-in network lacks: two HLRs and centres, MSCs that share a VLR and an area, cells with one domain, LMUs,
# and an exchange with so few circuits that both ends seize them.
version: 1
plmns:
  p: {mcc: "262", mnc: "42", cc: "49", ndc: "42"}
  q: {mcc: "208", mnc: "930", cc: "33", ndc: "93"}
nodes:
  h1: {type: hlr, plmn: p, pc: 1, gt: "49420001"}
  h2: {type: hlr, plmn: q, pc: 21, gt: "33930001", route_on: ssn}
  v: {type: vlr, plmn: p, pc: 2, gt: "49420002"}
  m1: {type: msc, plmn: p, pc: 3, gt: "49420003"}
  m2: {type: msc, plmn: p, pc: 4, gt: "49420004"}
  s1: {type: sgsn, plmn: p, pc: 5, gt: "49420005"}
  s2: {type: sgsn, plmn: q, pc: 25, gt: "33930005"}
  c1: {type: smsc, plmn: p, pc: 6, gt: "49420006"}
  c2: {type: smsc, plmn: q, pc: 26, gt: "33930006"}
  l: {type: smlc, plmn: p, pc: 7, gt: "49420007"}
  g: {type: gmlc, plmn: p, pc: 8, gt: "49420008", clients: {fleet: {number: "49420801"}, psap: {type: emergency}}}
  w: {type: vlr, plmn: q, pc: 22, gt: "33930002"}
  n: {type: msc, plmn: q, pc: 23, gt: "33930003"}
  x: {type: exchange, plmn: p, pc: 9, gt: "49300001", numbers: ["4930"], circuits: {m1: 1-3}}
cells:
  k1: {msc: m1, sgsn: s1, lac: 1, ci: 1, lat: 52.52, lon: 13.40}
  k2: {msc: m2, sgsn: s1, lac: 1, ci: 2, lat: 52.52, lon: 13.41}
  k3: {msc: m2, lac: 2, ci: 3, lat: 52.52, lon: 13.39}
  k4: {sgsn: s1, lac: 3, ci: 4, lat: 52.52, lon: 13.39}
  f1: {msc: n, sgsn: s2, lac: 1, ci: 1, lat: 52.52, lon: 13.42}
subscribers:
  - {name: ann, imsi: "262420000000001", msisdn: "49421001", privacy: [universal]}
  - {name: jean, imsi: "208930000000001", msisdn: "33931001", sim: sim}
  - {name: lmu1, imsi: "262429000000001", lmu: {lat: 52.535, lon: 13.400}}
  - {name: lmu2, imsi: "262429000000002", lmu: {lat: 52.520, lon: 13.375}}
  - {name: lmu3, imsi: "262429000000003", lmu: {lat: 52.505, lon: 13.400}}
  - {name: lmu4, imsi: "262429000000004", lmu: {lat: 52.520, lon: 13.425}}
  - {name: de, imsi: "262420000001000", msisdn: "49422000", count: 300}
  - {name: fr, imsi: "208930000001000", msisdn: "33932000", count: 300}
