title: A phone that has been handed over stays registered where its call began
steps:
  - do: [attach alice a1, attach bob a1, call alice bob, move alice b1]
    expect:
      state: {hlr1.alice.vlr: vlr1, vlr2.alice: none, audit.disagreements: none}
  - do: hangup alice
    expect:
      state: {hlr1.alice.vlr: vlr2, audit.disagreements: none}
