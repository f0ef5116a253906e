title: Location updating in older versions
steps:
  - do: [set hlr1 map_version=2, set vlr2 map_version=1, attach alice a1]
    expect:
      flow: [vlr1 -> hlr1 sendAuthenticationInfo version=2, vlr1 -> hlr1 updateLocation version=2]
  - say: What the VLR has learnt holds for all of that HLR's subscribers.
    do: attach crowd-5 a1
    expect:
      never: [hlr1 -> vlr1 abort]
  - do: move alice b1
    expect:
      flow: [vlr2 -> vlr1 sendParameters, vlr2 -> hlr1 updateLocation version=1, hlr1 -> vlr1 cancelLocation]
      state: {vlr2.alice.msisdn: "99910100001", vlr1.alice: none}
  - do: [set alice barring=allOG-CallsBarred "teleservices=telephony", move alice c1]
    expect:
      flow: [vlr3 -> vlr2 sendParameters]
      state: {vlr2.alice: none, vlr3.alice.barring: [allOG-CallsBarred]}
  - do: [set hlr1 map_version=1, attach bob a1, withdraw bob]
    expect:
      flow: [vlr1 -> hlr1 sendParameters, vlr1 -> hlr1 updateLocation, hlr1 -> vlr1 cancelLocation]
  - do: attach carol x1
    expect: {result: roamingNotAllowed}
