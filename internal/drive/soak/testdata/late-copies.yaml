version: 1
title: A phone knows a late copy of a message, however many have come between
steps:
  - say: The copy waits at the MSC until the centre has emptied its queue.
    do:
      - sms smsc1 bob 1
      - sms smsc1 bob 2
      - sms smsc1 bob 3
      - sms smsc1 bob 4
      - sms smsc1 bob 5
      - sms smsc1 bob 6
      - sms smsc1 bob 7
      - sms smsc1 bob 8
      - sms smsc1 bob 9
      - fault duplicate operation=mt-ForwardSM count=1
      - attach bob a1
    expect:
      state: {bob.inbox.count: 9, bob.inbox.last: "9"}
