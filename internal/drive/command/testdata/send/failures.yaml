title: Every way to fail, and operations that report no outcome
steps:
  - do: send vlr9 carol updateLocation imsi=carol msc-Number=msc9 vlr-Number=vlr9
    expect:
      result: roamingNotAllowed
      value: {roamingNotAllowedCause: "!= none"}
  - do: send vlr1 001019999999999 sendAuthenticationInfo imsi=001019999999999 numberOfRequestedVectors=1
    expect: {result: unknownSubscriber}
  - do: send vlr1 eir1 sendIMSI alice
    expect: {result: refused}
  - do: send vlr1 88812345 sendIMSI alice
    expect: {result: unreachable}
  - do: send vlr1 hlr1 sendIMSI alice ssn=99
    expect: {result: unreachable}
  - do: send vlr1 hlr1 sendIMSI alice context=infoRetrieval
    expect:
      result: refused
      flow: [hlr1 -> vlr1 reject]
  - attach alice a1
  - do: send hlr1 vlr1 reset sendingNodenumber=hlr1
    expect:
      state: {vlr1.alice.confirmed: false}
  - fail vlr2 silent=true
  - send hlr1 vlr2 reset hlr-Number=hlr1
  - do: 'send msc1 vlr2 sendEndSignal {an-APDU: {accessNetworkProtocolId: ts3G-48006, signalInfo: "00011b"}}'
    expect: {result: timeout}
  - do: send hlr1 vlr2 cancelLocation alice timeout=1s
    expect: {result: timeout}
  - do: send vlr2 hlr1 sendIMSI alice
    expect: {result: unreachable}
