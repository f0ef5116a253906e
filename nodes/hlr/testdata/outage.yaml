title: An HLR is down
steps:
  - attach alice a1
  - fail hlr1
  - say: The VLR needs no HLR for those that it knows.
    do: move alice a2
  - do: attach bob a1
    expect:
      result: unreachable
      state: {bob.cause: 17, vlr1.bob: none}
  - do: set alice roaming=false
    expect: {result: unreachable}
  - fail hlr1 silent=true
  - do: attach carol a1
    expect: {result: timeout}
  - say: The phones try again by themselves.
    do: [recover hlr1, wait 13m]
    expect:
      never: [hlr1 -> * reset]
      state: {hlr1.bob.vlr: vlr1, hlr1.carol.vlr: vlr1, hlr1.alice.vlr: vlr1}
