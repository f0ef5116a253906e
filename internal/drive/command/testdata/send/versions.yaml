title: Older versions and their forms
steps:
  - do: send vlr1 hlr1 sendAuthenticationInfo imsi=alice numberOfRequestedVectors=1 version=2
    expect:
      flow: [vlr1 -> hlr1 sendAuthenticationInfo version=2]
      value: {authenticationSetList.tripletList.count: "> 0"}
  - do: send vlr1 hlr1 sendAuthenticationInfo alice context=infoRetrieval-v2
    expect:
      value: {count: "> 0"}
  - do: 'send vlr1 hlr1 sendParameters {subscriberId: alice, requestParameterList: requestAuthenticationSet}'
    expect:
      flow: [vlr1 -> hlr1 sendParameters version=1, hlr1 -> vlr1 sendParameters result]
  - set hlr1 map_version=2
  - do: send vlr1 hlr1 updateLocation imsi=alice msc-Number=msc1 vlr-Number=vlr1 version=3
    expect:
      result: refused
      never: [vlr1 -> hlr1 updateLocation version=2]
  - do: send vlr1 hlr1 updateLocation imsi=alice msc-Number=msc1 vlr-Number=vlr1
    expect:
      flow: [hlr1 -> vlr1 abort, vlr1 -> hlr1 updateLocation version=2]
      value: {hlr-Number: hlr1}
