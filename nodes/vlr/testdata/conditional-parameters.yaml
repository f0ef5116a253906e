title: Conditional parameters that a register sends and takes (29.002 8.5, 8.8.1.3, 8.10.1)
steps:
  - do: attach alice a1
    expect:
      flow: [vlr1 -> hlr1 sendAuthenticationInfo requestingPLMN-Id.mnc=01]
  - say: Conditional forwarding has its options even while nothing is registered.
    do: ['ussd alice **67*+99910100002#', 'ussd alice ##67#']
    expect:
      flow: ['hlr1 -> vlr1 insertSubscriberData {forwardedToNumber: none, forwardingOptions: "!= none"}']
  - say: A subscribed period holds from the next update, until it is withdrawn.
    do: [send hlr1 vlr1 insertSubscriberData imsi=alice subscribedPeriodicLAUtimer=18000, move alice a2]
  - do: wait 4h
    expect: {never: [alice -> msc1 locationUpdatingRequest], state: {vlr1.alice.attached: true}}
  - do: [send hlr1 vlr1 deleteSubscriberData imsi=alice subscribedPeriodicLAU-TimerWithdraw=true, move alice a1]
  - do: wait 4h
    expect: {flow: [alice -> msc1 locationUpdatingRequest]}
  - say: The restart of a CSS concerns nobody.
    do: 'send hlr1 vlr1 reset {sendingNodenumber: {css-Number: hlr1}, hlr-List: ["00101"]}'
    expect: {state: {vlr1.alice.confirmed: true}}
