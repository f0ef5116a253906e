title: Version 1 has a status for operator barring, but no categories
steps:
  - do: [set vlr1 map_version=1, set alice barring=ss-AccessBarred, attach alice a1]
    expect:
      flow: [hlr1 -> vlr1 insertSubscriberData version=1 subscriberStatus=operatorDeterminedBarring]
      state: {vlr1.alice.attached: true, vlr1.alice.barring: none}
