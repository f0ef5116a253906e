title: Handover to and from an MSC that is not simulated
network:
  plmns:
    home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
  nodes:
    hlr: {type: hlr, pc: 1, gt: "99910000001"}
    vlr: {type: vlr, pc: 2, gt: "99910000002"}
    msc: {type: msc, pc: 3, gt: "99910000003", handover_numbers: 1}
    far: {type: scripted, pc: 4, gt: "99910000004", ssn: 8}
  cells:
    a1: {msc: msc, lac: 1, ci: 1}
    z1: {msc: far, lac: 9, ci: 1}
  subscribers:
    - {name: alice, imsi: "001010000000001", msisdn: "99910100001"}
steps:
  - do: send far msc prepareHandover imsi=alice
    expect: {result: dataMissing}
  - do: 'send far msc prepareHandover {targetCellId: {mcc: "001", mnc: "01", lac: 9, ci: 1}}'
    expect: {result: unexpectedDataValue}
  - do: 'send far msc prepareHandover {targetCellId: {mcc: "001", mnc: "01", lac: 1, ci: 1}}'
    expect: {value: {handoverNumber: "9991090300000"}}
  - do: wait 31s
    expect: {state: {msc: {dialogues: 0, handover_numbers: {free: 1}}}}
  - do: [attach alice a1, emergency alice, 'set far rules="{on: prepareHandover, result: {}}"', move alice z1]
    expect: {result: aborted, state: {alice.call: {state: active, cell: a1}}}
  - do: ['set far rules="{on: prepareHandover, error: noHandoverNumberAvailable}"', move alice z1]
    expect: {result: noHandoverNumberAvailable}
