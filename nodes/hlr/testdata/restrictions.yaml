title: Where a subscriber may not be
network: network-profiles.yaml
steps:
  - do: [set alice zones=1, attach alice town]
  - do: move alice field
    expect:
      result: roamingNotAllowed
      state: {alice.cause: 12, vlr.alice.restricted: true, hlr.alice.restricted: false}
  - say: Zones that no cell of the MSC has restrict all of its area, and the HLR hears of that.
    do: [move alice town, set alice zones=5]
    expect:
      flow: [vlr -> hlr insertSubscriberData result regionalSubscriptionResponse=networkNode-AreaRestricted]
      state: {hlr.alice.restricted: true}
  - say: The home zones say nothing of other PLMNs.
    do: move alice abroad
  - do: [set alice zones=none access_restriction=utran, move alice town]
  - do: move alice umts
    expect:
      result: roamingNotAllowed
      state: {alice.cause: 15}
  - do: [set alice access_restriction=geran, attach alice old]
    expect:
      result: roamingNotAllowed
      flow: [hlr -> plain updateLocation error additionalRoamingNotAllowedCause=supportedRAT-TypesNotAllowed]

  - do: ['set alice access_restriction=none "lsa={identities: [77], only_access: true}"', attach alice town]
  - do: move alice field
    expect: {result: roamingNotAllowed}
  - say: A VLR without SoLSA could not keep her in her areas.
    do: move alice old
    expect:
      result: roamingNotAllowed
      flow: [hlr -> plain updateLocation error roamingNotAllowed]

  - do: [set alice lsa=none barring=roamingOutsidePLMN-CountryBarred, attach alice rival]
  - do: move alice abroad
    expect:
      result: roamingNotAllowed
      flow: [hlr -> vlr9 updateLocation error roamingNotAllowedCause=operatorDeterminedBarring]
  - do: [set alice barring=roamingOutsidePLMNOG-CallsBarred roaming=far, attach alice abroad]
    expect:
      state: {vlr9.alice.barring: [allOG-CallsBarred]}
  - do: move alice rival
    expect: {result: roamingNotAllowed}

  - say: Calls that must not go on without the gsmSCF cannot be allowed where there is no CAMEL.
    do: ['set alice "camel={scf: scf, default_handling: release}"', attach alice old]
    expect:
      result: roamingNotAllowed
      flow: [hlr -> plain insertSubscriberData roamingRestrictionDueToUnsupportedFeature=true]
  - do: [set alice camel=none, attach alice old]
    expect:
      state: {hlr.alice.restricted: false}
  - do: [set alice network_access=ps, attach alice town]
    expect: {result: unknownSubscriber}
