title: Two centres page for one phone
network: network-wide.yaml
steps:
  - say: Their retries fall together, and the first one's paging outlasts the second one's patience.
    do: [attach bob b1, fail msc2, sms smsc1 bob one, sms smsc2 bob two, recover msc2, coverage bob off, wait 70s]
    expect:
      flow: [msc2 -> smsc2 subscriberBusyForMT-SMS, msc2 -> smsc1 absentSubscriberSM]
      state: {smsc2.bob.failure: subscriberBusyForMT-SMS}
  - do: [coverage bob on, wait 5m]
    expect:
      state: {bob.inbox.messages: [{text: one}, {text: two}]}
