title: Each kind of forwarding
steps:
  - do: [attach alice a1, attach bob b1, attach carol c1, attach crowd-0 a2]
  - do: [set bob forwarding.cfu=99910100003, call alice bob]
    expect:
      flow: [msc1 -> hlr1 sendRoutingInfo msisdn=99910100002, msc1 -> hlr1 sendRoutingInfo msisdn=99910100003 numberOfForwarding=1]
      never: [hlr1 -> vlr2 provideRoamingNumber]
      state: {alice.call: {with: carol, dialled: "99910100002"}, carol.call.with: alice}
  - hangup alice
  - 'ussd bob ##21#'
  - 'ussd bob **67*99910100003#'
  - do: [call crowd-0 bob, call alice bob]
    expect:
      flow: [msc1 -> msc2 initialAddress, msc2 -> hlr1 sendRoutingInfo numberOfForwarding=1, msc2 -> msc3 initialAddress]
      state: {alice.call.with: carol, msc2: {forwarded: 1, circuits: 3}}
  - do: [hangup carol, hangup bob]
    expect: {state: {alice.call: none, msc2.circuits: 0}}
  - do: call alice bob answer=reject
    expect: {state: {alice.call.with: carol, bob.call: none}}
  - say: The forwarded call runs through Bob's MSC, and ends with that.
    do: restart msc2
    expect: {state: {alice.call: none, carol.call: none}}
  - 'ussd bob **61*99910100003**10#'
  - do: call alice bob answer=no
    expect: {flow: [bob -> msc2 alerting, msc2 -> bob disconnect, msc3 -> carol paging], state: {alice.call.with: carol}}
  - hangup alice
  - 'ussd bob **62*99910100003#'
  - do: [coverage bob off, call alice bob]
    expect: {flow: [msc2 -> bob paging, msc2 -> hlr1 sendRoutingInfo], state: {alice.call.with: carol}}
  - do: [hangup alice, coverage bob on, detach bob, call alice bob]
    expect: {flow: [vlr2 -> hlr1 absentSubscriber], never: [msc1 -> msc2 initialAddress], state: {alice.call.with: carol}}
