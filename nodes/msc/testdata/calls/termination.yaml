# tshark: gsm_old.localValue=87
# tshark: gsm_old.localValue=88
title: Immediate service termination
steps:
  - do: [set alice ist=15, attach alice a1, attach bob b1, attach carol c1, call alice bob]
  - do: wait 31m
    expect: {flow: [msc1 -> hlr1 ist-Alert imsi=alice, msc1 -> hlr1 ist-Alert], state: {alice.call.state: active}}
  - do: set alice barring=allOG-CallsBarred
    expect: {flow: [hlr1 -> vlr1 insertSubscriberData, hlr1 -> msc1 ist-Command], state: {alice.call: none, bob.call: none}}
  - say: A command that is lost is made up for by the next alert.
    do: [set alice barring=none, call alice bob, fail stp-home, set alice barring=allOG-CallsBarred, recover stp-home]
    expect: {state: {alice.call.state: active}}
  - do: wait 16m
    expect: {flow: [hlr1 -> msc1 ist-Alert result callTerminationIndicator=terminateAllCallActivities], state: {alice.call: none}}
  - do: [set alice barring=none, call alice bob, set alice ist=none, wait 16m]
    expect: {flow: [hlr1 -> msc1 ist-Alert result istInformationWithdraw=true]}
  - do: wait 1h
    expect: {never: ["* -> * ist-Alert"], state: {alice.call.state: active}}
  - say: The gateway supervises a call that the subscriber forwards, and pays for.
    do: [hangup alice, set alice ist=20 forwarding.cfu=99910100003, call bob alice, wait 21m]
    expect: {flow: [hlr1 -> msc2 sendRoutingInfo result istAlertTimer=20, msc2 -> hlr1 ist-Alert imsi=alice]}
  - do: withdraw alice
    expect: {flow: [hlr1 -> vlr1 cancelLocation, hlr1 -> msc2 ist-Command], state: {bob.call: none, carol.call: none}}
