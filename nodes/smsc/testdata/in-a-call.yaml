title: Messages during a call
steps:
  - do: [attach alice a1, attach bob b1, attach carol c1, call alice bob, sms carol bob one, sms alice carol two]
    expect:
      state: {bob.inbox.last: one, carol.inbox.last: two}
  - say: After a handover they still go through the MSC where the call began.
    do: [move bob c1, sms carol bob three, sms bob carol four]
    expect:
      flow: [msc2 -> msc3 prepareHandover, smsc1 -> msc2 mt-ForwardSM, msc2 -> smsc1 mo-ForwardSM]
      state: {bob.inbox.last: three, carol.inbox.last: four}
  - hangup alice
  - say: A VLR that restores a record for a call takes over the HLR's flag, and announces the phone.
    do: [restart vlr1, sms carol alice five, call carol alice]
    expect:
      flow: [vlr1 -> hlr1 restoreData, hlr1 -> vlr1 restoreData result msNotReachable=true, hlr1 -> smsc1 alertServiceCentre]
      state: {alice.inbox.last: five}
  - hangup alice
