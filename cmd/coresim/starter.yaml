# Play this with: coresim run scenario.yaml --pcap out.pcap
version: 1
title: My first scenario
network: network.yaml

steps:
  # A step is a command, which must end with "ok"...
  - attach bob a1

  # ...or a map of narration, a command, and what is to come of it.
  - say: Alice switches her phone on. Her VLR has her authenticated, and tells the HLR where she is.
    do: attach alice a1
    expect:
      flow:
        - vlr1 -> hlr1 sendAuthenticationInfo
        - vlr1 -> hlr1 updateLocation imsi=alice
        - hlr1 -> vlr1 insertSubscriberData
      state:
        hlr1.alice.vlr: vlr1

  - say: A new location area of the same VLR is no business of the HLR.
    do: move alice a2
    expect:
      never:
        - "* -> hlr1 updateLocation"

  # A task is for a learner to solve. "run" plays the solution under "do".
  - task: Find out whether Carol may use the network abroad.
    hint: Cell x1 belongs to the other operator.
    do: attach carol x1
    expect:
      result: roamingNotAllowed
