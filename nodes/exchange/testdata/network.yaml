plmns:
  home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
nodes:
  city: {type: exchange, pc: 201, gt: "99930000001", numbers: ["99930"], circuits: {msc1: [1-2, 5]}}
  hlr1: {type: hlr, pc: 101, gt: "99910000001"}
  vlr1: {type: vlr, pc: 111, gt: "99910000011"}
  msc1: {type: msc, pc: 112, gt: "99910000012", vlr: vlr1}
  vlr2: {type: vlr, pc: 121, gt: "99910000021"}
  msc2: {type: msc, pc: 122, gt: "99910000022", vlr: vlr2}
  msc3: {type: msc, pc: 123, gt: "99910000023", vlr: vlr2}
cells:
  a1: {msc: msc1, lac: 1, ci: 1}
  b1: {msc: msc2, lac: 2, ci: 1}
  c1: {msc: msc3, lac: 3, ci: 1}
subscribers:
  - {name: alice, imsi: "001010000000001", msisdn: "99910100001"}
  - {name: bob, imsi: "001010000000002", msisdn: "99910100002"}
  - {name: carol, imsi: "001010000000003", msisdn: "99910100003"}
