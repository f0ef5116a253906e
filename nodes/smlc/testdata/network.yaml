plmns:
  home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
nodes:
  hlr1:  {type: hlr,  pc: 101, gt: "99910000001"}
  vlr1:  {type: vlr,  pc: 111, gt: "99910000011"}
  msc1:  {type: msc,  pc: 112, gt: "99910000012", vlr: vlr1}
  vlr2:  {type: vlr,  pc: 121, gt: "99910000021"}
  msc2:  {type: msc,  pc: 122, gt: "99910000022", vlr: vlr2, route_on: ssn}
  sgsn1: {type: sgsn, pc: 141, gt: "99910000041"}
  smlc1: {type: smlc, pc: 152, gt: "99910000052"}
  gmlc1: {type: gmlc, pc: 151, gt: "99910000051", clients: {fleet: {number: "99910000801"}, psap: {type: emergency}}}
cells:
  a1: {msc: msc1, sgsn: sgsn1, lac: 100, ci: 1, lat: 52.520, lon: 13.400}
  a2: {msc: msc1, sgsn: sgsn1, lac: 100, ci: 2, lat: 52.520, lon: 13.400, azimuth: 60}
  b1: {msc: msc2, sgsn: sgsn1, lac: 200, ci: 1, lat: 52.510, lon: 13.440}
subscribers:
  - {name: alice, imsi: "001010000000001", msisdn: "99910100001", privacy: [universal]}
  - {name: lmu1, imsi: "001019000000001", lmu: {lat: 52.535, lon: 13.400}}
  - {name: lmu2, imsi: "001019000000002", lmu: {lat: 52.520, lon: 13.375}}
  - {name: lmu3, imsi: "001019000000003", lmu: {lat: 52.505, lon: 13.400}}
  - {name: lmu4, imsi: "001019000000004", lmu: {lat: 52.520, lon: 13.425}}
