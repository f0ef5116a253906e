title: Several centres wait for one phone
network: network-wide.yaml
steps:
  - do: [set hlr1 waiting_list=2, attach bob b1, detach bob, sms smsc1 bob one, sms smsc2 bob two, sms smsc9 bob three]
    expect:
      flow: [hlr1 -> smsc9 informServiceCentre mw-Status=sc-AddressNotIncluded]
      state: {hlr1.bob.mwd.centres: [smsc1, smsc2]}
  - do: wait 61s
    expect:
      flow: [smsc9 -> hlr1 reportSM-DeliveryStatus, hlr1 -> smsc9 messageWaitingListFull]
  - say: Both that are listed come at once, and the MSC has one wait for the other.
    do: attach bob b1
    expect:
      never: [hlr1 -> smsc9 alertServiceCentre, "* -> * subscriberBusyForMT-SMS"]
      state: {bob.inbox.count: 2}
  - do: wait 5m
    expect:
      state: {bob.inbox.count: 3, bob.inbox.last: three}
  - say: A centre that gets through has the others alerted.
    do: [memory bob full, sms smsc1 bob four, sms smsc2 bob flash class=0]
    expect:
      flow: [smsc2 -> hlr1 reportSM-DeliveryStatus sm-DeliveryOutcome=successfulTransfer, hlr1 -> smsc1 alertServiceCentre]
