title: What is dialled changes how calls go
# tshark: gsm_old.localValue=22 gsm_map.ch.forwardedToNumber=919919100000f3
steps:
  - attach alice a1
  - attach bob b1
  - attach carol c1
  - attach crowd-0 a2

  - do: ['ussd bob **21*99910100003#', call alice bob]
    expect: {flow: [hlr1 -> msc1 sendRoutingInfo result forwardedToNumber=carol], state: {carol.call.state: active, bob.call: none}}
  - do: [hangup alice, 'ussd bob #21#', call alice bob]
    expect: {state: {bob.call.state: active}}

  - say: Busy. A phone can dial codes in a call, also after a handover.
    do: [move bob c1, 'ussd bob **67*99910100003#', call crowd-0 bob]
    expect: {flow: [vlr2 -> hlr1 registerSS], state: {carol.call.state: active}}
  - {do: 'ussd bob *101# 1', expect: {value: Your balance is 10.00}}
  - {do: ussd-request bob Well fine, expect: {value: fine, state: {bob.call.state: active}}}
  - do: [hangup bob, hangup carol]

  - say: No reply.
    do: ['ussd bob **61*99910100003**5#', call alice bob answer=no]
    expect: {state: {carol.call.state: active}}
  - hangup alice

  - say: Not reachable, as the MSC, the VLR or the HLR finds.
    do: ['ussd bob **62*99910100003#', coverage bob off, call alice bob]
    expect: {state: {carol.call.state: active}}
  - {do: [hangup alice, coverage bob on, detach bob, call alice bob], expect: {state: {carol.call.state: active}}}
  - {do: [hangup alice, purge bob, call alice bob], expect: {state: {carol.call.state: active}}}
  - hangup alice

  - say: A loop ends.
    do: [attach bob b1, 'ussd bob *21#', 'ussd carol **21*99910100002#', call alice bob]
    expect: {result: forwardingViolation, state: {alice.call: none}}

  - say: Barring.
    do: ['ussd bob ##002#', 'ussd bob *35*0000#', call alice bob]
    expect: {result: callBarred, flow: [hlr1 -> msc1 sendRoutingInfo error callBarred]}
  - {do: ['ussd bob *351*0000#', call alice bob, hangup alice, move bob x1, call alice bob], expect: {result: callBarred}}
  - {do: ['ussd bob *331*0000#', call bob alice], expect: {result: callBarred}}
  - {do: ['ussd bob *332*0000#', call bob alice], expect: {state: {alice.call.state: active}}}
  - {do: [hangup bob, 'ussd alice *33*0000#', call alice crowd-0], expect: {result: callBarred, never: ["* -> hlr1 sendRoutingInfo"]}}
  - emergency alice
  - hangup alice
