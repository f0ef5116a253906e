version: 1
title: An MSC that has no SMLC of its own takes the reset of a cell's
# tshark: skip, since the draft's operations have codes of our own
network:
  plmns: {home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}}
  nodes:
    hlr: {type: hlr, pc: 1, gt: "99910000001"}
    vlr: {type: vlr, pc: 2, gt: "99910000002"}
    msc: {type: msc, pc: 3, gt: "99910000003", smlc: none}
    smlc: {type: smlc, pc: 4, gt: "99910000004", ls: map-draft}
  cells:
    west: {msc: msc, lac: 1, ci: 2, lat: 40, lon: -100.1, smlc: smlc}
  subscribers:
    - {name: mast, imsi: "001010000000003", lmu: {lat: 40, lon: -100.1}}
steps:
  - attach mast west
  - {do: restart smlc, expect: {flow: [smlc -> msc lcsReset], state: {smlc.lmus: [mast]}}}
