title: Detach, and attach again
steps:
  - attach alice a1
  - do: detach alice
    expect:
      flow: [alice -> msc1 imsiDetachIndication]
      never: ["* -> hlr1 *"]
      state: {vlr1.alice.attached: false, hlr1.alice.vlr: vlr1, alice.state: "off"}
  - do: move alice b1
    expect:
      never: [alice -> msc2 locationUpdatingRequest]
  - do: attach alice a1
    expect:
      flow: [msc1 -> alice authenticationRequest]
      never: ["* -> hlr1 *"]
      state: {vlr1.alice.attached: true}
  - say: Switched on elsewhere, it still has its TMSI.
    do: [detach alice, attach alice b1]
    expect:
      flow: [vlr2 -> vlr1 sendIdentification, vlr2 -> hlr1 updateLocation]
