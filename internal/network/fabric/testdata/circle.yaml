title: Routes that go round in circles
network:
  plmns:
    one: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
    two: {mcc: "001", mnc: "02", cc: "999", ndc: "20"}
  nodes:
    h: {type: hlr, plmn: one, pc: 1, gt: "99910000001"}
    v: {type: vlr, plmn: two, pc: 2, gt: "99920000002"}
    m: {type: msc, plmn: two, pc: 3, gt: "99920000003"}
  routes:
    - {plmn: one, plan: e214, prefix: "999", to: stp-two}
  cells:
    c: {msc: m, lac: 1, ci: 1}
  subscribers:
    - {name: alice, imsi: "001010000000001"}
steps:
  - do: attach alice c
    expect: {result: unreachable}
