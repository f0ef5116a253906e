title: An HLR restarts
steps:
  - do: [attach alice a1, gprs-attach alice a1, attach bob x1, attach carol a1]
  - do: restart hlr1
    expect:
      flow: [hlr1 -> vlr9 reset, hlr1 -> vlr1 reset, hlr1 -> sgsn1 reset]
      never: [hlr1 -> vlr2 reset]
      state: {hlr1.alice.confirmed: false, vlr1.alice.confirmed: false, sgsn1.alice.confirmed: false, vlr1.carol.confirmed: false}
  - do: move alice a2
    expect:
      flow: [vlr1 -> hlr1 updateLocation, hlr1 -> vlr1 forwardCheckSS-Indication, sgsn1 -> hlr1 updateGprsLocation]
      state: {hlr1.alice.confirmed: true, vlr1.alice.confirmed: true, hlr1.alice.gprs.confirmed: true, vlr1.carol.confirmed: false}
  - do: move alice a1
    expect:
      never: ["* -> hlr1 *"]
  - do: wait 4h
    expect:
      state: {hlr1.bob.confirmed: true, hlr1.carol.confirmed: true}
