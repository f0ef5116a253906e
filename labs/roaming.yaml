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

  - say: >-
      It is the HLR that decides who may roam. Carol may not, and her phone hears cause 11: it will
      not try this operator again.
    do: attach carol x1
    expect:
      result: roamingNotAllowed
      state: {carol.cause: 11}

  - task: Let Carol roam, and get her attached abroad.
    hint: set carol roaming=true, and then attach her in x1.
    do: [set carol roaming=true, attach carol x1]
    expect:
      state: {hlr1.carol.vlr: vlr9}
