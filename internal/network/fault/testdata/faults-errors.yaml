version: 1
title: A fault answers in the receiver's place
steps:
  - do: [fault error roamingNotAllowed operation=updateLocation count=1, attach alice a1]
    expect:
      result: roamingNotAllowed
      flow: [hlr1 -> vlr1 roamingNotAllowed]
      state: {hlr1.alice.vlr: none, alice.cause: 11}

  - say: In the middle of a dialogue, the receiver still learns that the dialogue was accepted.
    do: [fault error unexpectedDataValue operation=insertSubscriberData count=1, attach bob a1]
    expect:
      result: systemFailure
      flow: [vlr1 -> hlr1 unexpectedDataValue, hlr1 -> vlr1 systemFailure]
      never: [vlr1 -> hlr1 abort, hlr1 -> vlr1 abort]
  - detach bob

  - do: [set vlr2 map_version=1, fault error unknownSubscriber from=vlr2 to=hlr1 count=1, attach carol b1]
    expect: {result: unknownSubscriber}

  - do: [fault error operation=sendAuthenticationInfo share=25%, "load count=400 cells=a1,c1"]
    expect:
      value: {procedures.attach.failed.systemFailure: "> 75, < 125"}
  - fault clear
