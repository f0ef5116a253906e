title: A new area in the same VLR never reaches the HLR
steps:
  - attach alice a1
  - do: [move alice a2, move alice a1, move alice a2, move alice a1, move alice a2, move alice a1, move alice a2]
    expect:
      flow: [alice -> msc1 locationUpdatingRequest, alice -> msc1 tmsiReallocationComplete]
      never: ["* -> hlr1 *"]
      state: {vlr1.alice.cell: a2, vlr1.alice.area: 001-01-101, hlr1.alice.vlr: vlr1}
  - do: move alice a2
    expect:
      never: [alice -> msc1 locationUpdatingRequest]
