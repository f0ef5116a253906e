title: Barring and teleservices
steps:
  - do: [attach alice a1, attach bob b1]
  - do: [set alice barring=allOG-CallsBarred, call alice bob]
    expect: {result: callBarred, flow: [msc1 -> alice releaseComplete], never: ["* -> * sendRoutingInfo"]}
  - do: [emergency alice, hangup alice]
  - do: [set alice barring=internationalOGCallsBarred, call alice 4930123456]
    expect: {result: callBarred}
  - do: [set bob barring=allIC-CallsBarred, call alice bob]
    expect: {result: callBarred, flow: [hlr1 -> msc1 callBarred]}
  - do: [set bob barring=none call_barring=baic, call alice bob]
    expect: {result: callBarred}
  - do: [set bob call_barring=baoc, call bob alice]
    expect: {result: callBarred}
  - do: [set bob call_barring=none teleservices=shortMessageMT-PP, call alice bob]
    expect: {result: teleserviceNotProvisioned, flow: [hlr1 -> msc1 teleserviceNotProvisioned]}
  - do: call bob alice
    expect: {result: teleserviceNotProvisioned}
