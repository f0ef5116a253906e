title: A phone in both domains
steps:
  - do: [attach alice a1, gprs-attach alice a1]
  - say: The domains use their vectors apart, and the card minds no order.
    do: [move alice b1, detach alice, gprs-detach alice, gprs-attach alice b1, attach alice b1]
    expect:
      never: [alice -> * authenticationFailure, alice -> * authenticationAndCipheringFailure]
      state: {hlr1.alice.vlr: vlr2, hlr1.alice.sgsn: sgsn1, sgsn1.alice.cell: b1}
  - say: A cell without an SGSN is no failure.
    do: move alice x1
    expect:
      state: {hlr1.alice.vlr: vlr9}
