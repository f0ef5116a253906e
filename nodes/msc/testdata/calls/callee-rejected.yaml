title: A callee that fails authentication costs the caller nothing but the call
steps:
  - do: [attach alice a1, attach bob b1, set bob ki=000102030405060708090a0b0c0d0e0f, restart vlr2]
  - do: call alice bob
    expect: {result: absentSubscriber, state: {alice.state: attached}}
  - do: [attach carol c1, set vlr3 authenticate=always, call alice carol]
    expect: {flow: [carol -> msc3 pagingResponse, msc3 -> carol authenticationRequest]}
