title: A call is forwarded five times at most
steps:
  - do: [attach alice a1, attach bob b1, attach carol c1]
  - do: [set bob forwarding.cfu=99910100003, set carol forwarding.cfu=99910100002, call alice bob]
    expect: {result: forwardingViolation, flow: [msc1 -> hlr1 sendRoutingInfo numberOfForwarding=5, hlr1 -> msc1 forwardingViolation]}
  - do: ['ussd bob ##21#', 'ussd carol ##21#', set bob forwarding.cfb=99910100003, set carol forwarding.cfb=99910100002, call bob carol]
  - do: call alice bob
    expect:
      result: forwardingViolation
      flow: [msc2 -> hlr1 sendRoutingInfo numberOfForwarding=5]
      state: {msc2.circuits: 1, msc3.circuits: 1, bob.call.with: carol}
