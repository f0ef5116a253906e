title: Between operators
network: network-wide.yaml
steps:
  - say: A roaming sender uses her own centre.
    do: [attach alice x1, attach bob b1, sms alice bob one]
    expect:
      flow: [msc9 -> smsc1 mo-ForwardSM, smsc1 -> hlr1 sendRoutingInfoForSM, smsc1 -> msc2 mt-ForwardSM]
  - do: sms bob alice two
    expect:
      flow: [smsc1 -> hlr1 sendRoutingInfoForSM, smsc1 -> msc9 mt-ForwardSM]
      state: {alice.inbox.last: two}
  - say: The recipient's HLR is another operator's, and alerts across the border.
    do: [sms bob zoe three, attach zoe a1]
    expect:
      flow: [smsc1 -> hlr9 sendRoutingInfoForSM, hlr9 -> smsc1 alertServiceCentre, smsc1 -> msc1 mt-ForwardSM]
      never: ["* -> smsc9 *"]
      state: {zoe.inbox.last: three}
  - do: sms zoe alice four report=true
    expect:
      flow: [msc1 -> smsc9 mo-ForwardSM, smsc9 -> hlr1 sendRoutingInfoForSM, smsc9 -> msc9 mt-ForwardSM]
      state: {zoe.reports: [{status: delivered}]}
