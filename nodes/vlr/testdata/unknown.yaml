title: Subscribers that no HLR knows
network: network-cards.yaml
steps:
  - do: attach lapsed c
    expect:
      result: unknownSubscriber
      state: {lapsed.cause: 2, v.subscribers: 0, h.lapsed: none}
  - do: attach 310026999999999 c
    expect: {result: unknownSubscriber}
  - say: Nothing leads to this IMSI's HLR.
    do: attach 262990000000001 c
    expect: {result: roamingNotAllowed}
  - set v authenticate=never
  - do: attach lapsed c
    expect:
      result: unknownSubscriber
      flow: [h -> v updateLocation error unknownSubscriber]
