title: Faults between a centre and its application
network: network-smpp.yaml
steps:
  - do: [attach alice a1, smpp shop bind, fault error ESME_RMSGQFUL operation=submit_sm count=1]
  - do: smpp shop submit alice one
    expect: {result: refused, flow: [smsc1 -> shop submit_sm error ESME_RMSGQFUL], state: {smsc1.accepted: 0}}
  - do: fault drop operation=submit_sm_resp count=1
  - do: smpp shop submit alice two
    expect: {result: timeout, state: {alice.inbox.last: two}}
  - do: fault delay 31s operation=submit_sm count=1
  - do: smpp shop submit alice three
    expect: {result: timeout, state: {alice.inbox.last: three}}
  - do: [fault error absentSubscriberSM operation=mt-ForwardSM count=1, smpp shop submit alice four receipt=true]
    expect: {never: [deliver_sm]}
  - do: wait 1m
    expect: {flow: [smsc1 -> shop deliver_sm message_state=DELIVERED]}

  - say: A message that is refused for the time being holds up no other, and comes again.
    do: [fault error ESME_RX_T_APPN operation=deliver_sm count=1, sms alice 1234 first, sms alice 1234 second]
    expect: {state: {smsc1.smpp.shop.waiting: 1, smsc1.smpp.shop.delivered: 1}}
  - do: wait 1m
    expect: {flow: [smsc1 -> shop deliver_sm text=first], state: {smsc1.smpp.shop.waiting: 0}}
  - do: [fault drop operation=deliver_sm count=1, sms alice 1234 third, wait 90s]
    expect: {flow: [smsc1 -> shop deliver_sm text=third, smsc1 -> shop deliver_sm text=third], state: {smsc1.smpp.shop.waiting: 0}}
  - do: [fault error ESME_RX_P_APPN operation=deliver_sm count=1, sms alice 1234 fourth report=true]
    expect: {state: {alice.reports.last.status: connectionRejected, smsc1.stored: 0}}
  - do: fail smsc1
  - do: smpp shop bind
    expect: {result: unreachable}
