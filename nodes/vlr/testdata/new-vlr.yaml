title: A new VLR asks the old one, or else the phone
steps:
  - attach alice a1
  - do: move alice b1
    expect:
      flow:
        - vlr2 -> vlr1 sendIdentification
        - vlr1 -> vlr2 sendIdentification result imsi=alice
        - vlr2 -> hlr1 updateLocation
        - hlr1 -> vlr1 cancelLocation cancellationType=updateProcedure
      never: [vlr2 -> hlr1 sendAuthenticationInfo, vlr2 -> msc2 provideIMSI]
      state: {vlr1.alice: none, vlr2.alice.vectors: 3, hlr1.alice.msc: msc2}

  - say: The old VLR has lost the TMSI.
    do: [restart vlr2, move alice c1]
    expect:
      flow:
        - vlr2 -> vlr3 unidentifiedSubscriber
        - vlr3 -> msc3 provideIMSI
        - vlr3 -> hlr1 sendAuthenticationInfo
        - vlr3 -> hlr1 updateLocation

  - say: The old VLR is silent, which keeps nobody off the network.
    do: [fail vlr3 silent=true, move alice a1]
    expect:
      flow: [vlr1 -> vlr3 sendIdentification, vlr1 -> msc1 provideIMSI, vlr1 -> hlr1 updateLocation]
      state: {hlr1.alice.vlr: vlr1, vlr3.alice.attached: true}

  - say: The HLR cancels the location again, until it is heard.
    do: [recover vlr3, wait 2m]
    expect:
      flow: [hlr1 -> vlr3 cancelLocation]
      state: {vlr3.alice: none}
