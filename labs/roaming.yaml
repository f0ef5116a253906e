version: 1
title: Roaming, and the E.214 title
steps:
  - attach alice a1

  - say: >-
      Abroad, nobody knows her TMSI, so the phone is asked for its IMSI. International signalling
      routes on telephone numbers, so vlr9 turns IMSI 001 01 0000000001 into the E.214 title
      999 10 0000000001: her operator's dialling codes, then the rest. Two STPs carry it to her HLR.
    do: move alice x1
    expect:
      flow:
        - msc9 -> alice identityRequest
        - vlr9 -> hlr1 updateLocation
        - hlr1 -> vlr1 cancelLocation
      never: [vlr9 -> vlr1 sendIdentification]
      state: {hlr1.alice.vlr: vlr9}
    question: Bob's IMSI is 001010000000002. On which title would vlr9 reach his HLR?
    answer: "999100000000002"
    hints:
      - Open Alice's sendAuthenticationInfo with →, unfold sccp, and compare the called address with her IMSI.
      - The first five digits of the IMSI give way to five others. help E.214 says which.

  - say: >-
      It is the HLR that decides who may roam. Carol may not, and her phone hears cause 11: it will
      not try this operator again.
    do: attach carol x1
    expect:
      result: roamingNotAllowed
      state: {carol.cause: 11}

  - task: Let Carol roam, and get her attached abroad.
    hints:
      - Compare the HLR's records of Alice and Carol, with show hlr1.carol.
      - set changes a key of a subscriber, as KEY=VALUE. Her phone must then be switched on again.
    forbid: [provision, withdraw, send]
    do: [set carol roaming=true, attach carol x1]
    expect:
      state: {hlr1.carol.vlr: vlr9, carol.state: attached}
    points: 2

  - task: Bring Alice home, so that the VLR abroad forgets her.
    hints:
      - The HLR tells the old VLR when a new one registers her.
      - Step 2 has the verb that takes a phone to another cell. show cells lists them.
    forbid: [purge, restart, send]
    do: move alice a1
    expect:
      flow: [hlr1 -> vlr9 cancelLocation imsi=alice]
      state: {alice.state: attached, vlr9.alice: none}
