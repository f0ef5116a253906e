title: Barring changes how short messages go
steps:
  - attach alice a1
  - attach bob b1
  - {do: ['ussd alice *33*0000*11#', sms alice bob one], expect: {state: {bob.inbox.count: 1}}}
  - {do: ['ussd alice *33*0000*16#', sms alice bob two], expect: {result: callBarred, never: [msc1 -> smsc1]}}
  - say: What counts as international is the service centre.
    do: ['ussd alice *331*0000#', sms alice bob three]
  - {do: [move alice x1, sms alice bob four], expect: {result: callBarred}}
  - {do: ['ussd alice *332*0000#', sms alice bob five], expect: {state: {bob.inbox.count: 3}}}

  - {do: ['ussd bob *351*0000#', sms alice bob six], expect: {state: {bob.inbox.last: six}}}
  - do: [move bob x1, sms alice bob seven]
    expect: {flow: [hlr1 -> smsc1 sendRoutingInfoForSM error callBarred], state: {bob.inbox.last: six}}

  - say: The SGSN bars too.
    do: [move alice a1, gprs-attach alice a1, 'ussd alice *33*0000#', detach alice, sms alice bob eight]
    expect: {result: callBarred, flow: [alice -> sgsn1]}
