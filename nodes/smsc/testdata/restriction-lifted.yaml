title: A message waits for the end of a restriction, and no longer
steps:
  - do: [attach alice a1, attach bob b1, set alice zones=9, sms bob alice Hello]
    expect:
      state: {alice.inbox.count: 0, hlr1.alice.mwd.mnrf: true}
  - do: set alice zones=none
    expect:
      flow: [hlr1 -> vlr1 deleteSubscriberData, hlr1 -> smsc1 alertServiceCentre]
      state: {alice.inbox.last: Hello}
