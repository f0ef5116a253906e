title: Routing in versions 2 and 1
steps:
  - do: [set hlr1 map_version=2, attach alice a1, attach bob b1, attach carol c1]
  - do: call alice bob
    expect: {flow: [msc1 -> hlr1 sendRoutingInfo version=2, hlr1 -> vlr2 provideRoamingNumber version=2]}
  - do: [hangup alice, set hlr1 map_version=1, call alice bob]
    expect: {flow: [msc1 -> hlr1 sendRoutingInfo version=1, hlr1 -> vlr2 provideRoamingNumber version=1]}
  - do: [hangup alice, detach bob, call alice bob]
    expect: {result: absentSubscriber}
  - do: [set bob forwarding.cfnrc=99910100003, call alice bob]
    expect: {state: {alice.call.with: carol}}
