version: 1
title: An old HLR, and the fall to its version
steps:
  - say: >-
      MAP has grown through three versions, and networks mix equipment of all ages. The first message
      of a dialogue names an application context: a job, and a version. Here all is version 3.
    do: attach alice a1
    expect:
      flow: [vlr1 -> hlr1 updateLocation version=3]

  - say: >-
      Now the HLR speaks only version 2. It aborts each dialogue and names the version that it has, and
      the VLR begins again in that one. Version 2 has no UMTS vectors, so Bob is tested with a triplet.
    do: [set hlr1 map_version=2, attach bob a1]
    expect:
      flow:
        - vlr1 -> hlr1 sendAuthenticationInfo version=3
        - hlr1 -> vlr1 abort
        - vlr1 -> hlr1 sendAuthenticationInfo version=2
        - vlr1 -> hlr1 updateLocation version=3
        - hlr1 -> vlr1 abort
        - vlr1 -> hlr1 updateLocation version=2
      state: {bob.state: attached}
    question: Which application context did the HLR offer when it refused updateLocation?
    answer: [networkLocUpContext-v2, networkLocUp-v2]
    hints:
      - Select the second abort with P.
      - → opens it. The name ends in the version.

  - say: >-
      Each refusal costs a round trip, so the VLR remembers it, for that HLR and that context. The
      next subscriber gets version 2 at once.
    do: attach carol a1
    expect:
      flow: [vlr1 -> hlr1 updateLocation version=2]
      never: [hlr1 -> vlr1 abort]

  - say: >-
      Version 1 names no context at all, and some of its operations are others: vectors come by
      sendParameters. The second VLR has yet to learn anything of this HLR.
    do: [set hlr1 map_version=1, attach crowd-1 b1]
    expect:
      flow:
        - hlr1 -> vlr2 abort
        - vlr2 -> hlr1 sendParameters version=1
        - vlr2 -> hlr1 updateLocation version=1

  - say: With send you can invoke any operation yourself. If you insist on a version, a refusal is final.
    do: send vlr3 hlr1 sendAuthenticationInfo imsi=alice numberOfRequestedVectors=1 version=3
    expect:
      result: refused
      never: [vlr3 -> hlr1 sendParameters]

  - task: Ask for the same vector again from vlr3, and this time let the dialogue fall back.
    hints:
      - It is the last step's command, less what made it insist.
      - Leave out the option version.
    do: send vlr3 hlr1 sendAuthenticationInfo imsi=alice numberOfRequestedVectors=1
    forbid: [send sendParameters]
    expect:
      flow: [hlr1 -> vlr3 abort, vlr3 -> hlr1 sendParameters]
    points: 2

  - question: Which operation travelled in the end?
    answer: sendParameters
    hints:
      - It is not the one that you named.
      - Read the last invoke on the ladder.
