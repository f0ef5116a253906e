version: 1
title: GPRS, the second half of the network
steps:
  - say: >-
      For packet data a phone registers apart, with an SGSN, which is switch and visitor register in
      one. The HLR sends it the access points that Alice may use.
    do: gprs-attach alice a1
    expect:
      flow:
        - sgsn1 -> hlr1 sendAuthenticationInfo
        - sgsn1 -> hlr1 updateGprsLocation
        - hlr1 -> sgsn1 insertSubscriberData
      state: {hlr1.alice.sgsn: sgsn1, hlr1.alice.vlr: none, sgsn1.alice.apns: [internet]}
    question: What is the interface between the SGSN and the HLR called?
    answer: [Gr, Gr interface]
    hints:
      - 7 shows the network with its interfaces.
      - There, ↑ goes back through the messages until one crosses it.

  - say: With an attach for calls too, the HLR has two locations for her.
    do: attach alice a1
    expect:
      state: {hlr1.alice.sgsn: sgsn1, hlr1.alice.vlr: vlr1}

  - say: >-
      Cell b1 has another VLR but the same SGSN. So the location update reaches the HLR, and the
      routing area update does not.
    do: move alice b1
    expect:
      flow: [vlr2 -> hlr1 updateLocation, alice -> sgsn1 routingAreaUpdateRequest]
      never: [sgsn1 -> hlr1 updateGprsLocation]

  - task: Take packet data out of Alice's subscription, and leave her calls alone.
    hints:
      - show hlr1.alice lists the keys of her subscription. One says which halves of the network she may use.
      - The key is network_access, and the two halves are called cs and ps.
    forbid: [withdraw, send]
    do: set alice network_access=cs
    expect:
      flow: [hlr1 -> sgsn1 cancelLocation]
      state: {hlr1.alice.sgsn: none, hlr1.alice.vlr: vlr2}
    points: 2

  - question: Have her try to attach for packet data again. Which error does the HLR now give the SGSN?
    answer: unknownSubscriber
    hints:
      - Step 1 has the command.
      - The key ! selects the last error on the ladder.
