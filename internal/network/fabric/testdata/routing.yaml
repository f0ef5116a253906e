title: Titles find their nodes with no configuration
network:
  plmns:
    short: {mcc: "310", mnc: "26", cc: "1", ndc: "20"}
    long:  {mcc: "310", mnc: "260", cc: "1", ndc: "2065"}
    other: {mcc: "262", mnc: "99", cc: "49", ndc: "199"}
  nodes:
    h1: {type: hlr, plmn: short, pc: 1, gt: "120000001"}
    h2: {type: hlr, plmn: short, pc: 2, gt: "4919900002"}
    h3: {type: hlr, plmn: long, pc: 3, gt: "1206500003"}
    h4: {type: hlr, plmn: long, pc: 4, gt: "1206500004", route_on: ssn}
    v:  {type: vlr, plmn: other, pc: 5, gt: "7700000005"}
    m:  {type: msc, plmn: other, pc: 6, gt: "4919900006"}
    m2: {type: msc, plmn: other, pc: 7, gt: "4919900007"}
  cells:
    c: {msc: m, lac: 1, ci: 1}
    d: {msc: m2, lac: 2, ci: 2}
  subscribers:
    - {name: a, imsi: "310261000000000", count: 10000000, hlr: h1}
    - {name: b, imsi: "310262000000000", count: 10000000, hlr: h2}
    - {name: lookalike, imsi: "310266500000001", hlr: h1}
    - {name: c3, imsi: "310260000000001", hlr: h3}
    - {name: c4, imsi: "310260100000001", hlr: h4}
steps:
  - do: [attach a-9999999 c, attach b-0 c, attach lookalike c, attach c3 c, attach c4 c]
    expect:
      state: {v.a-9999999.hlr: h1, v.b-0.hlr: h2, v.lookalike.hlr: h1, v.c3.hlr: h3, v.c4.hlr: h4}
  - say: The HLR must hear of another MSC, even behind the same VLR.
    do: move b-0 d
    expect:
      never: [h2 -> v cancelLocation]
      state: {h2.b-0.msc: m2}
  - do: [provision late imsi=310263000000000 hlr=h2, attach late c]
    expect:
      state: {v.late.hlr: h2}
