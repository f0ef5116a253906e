version: 1
title: A message waits for its recipient
steps:
  - say: Bob switches his phone off. His VLR notes that; the HLR is not told.
    do: [attach alice a1, attach bob b1, detach bob]

  - say: >-
      So the HLR still names Bob's MSC, and only there does the delivery fail. The centre keeps the
      message and reports to the HLR, which sets the flag "not reachable" and lists the centre. The VLR
      sets a flag too. To Alice, all went well.
    do: sms alice bob "Call me"
    expect:
      flow:
        - smsc1 -> msc2 mt-ForwardSM
        - msc2 -> smsc1 absentSubscriberSM
        - smsc1 -> hlr1 reportSM-DeliveryStatus
      state: {smsc1.bob.stored: 1, hlr1.bob.mwd: {mnrf: true, centres: [smsc1]}, vlr2.bob.not_reachable: true}

  - say: The next message gets no further than the HLR, which says that the centre is on its list.
    do: sms alice bob "Please call me"
    expect:
      flow: [hlr1 -> smsc1 absentSubscriberSM, hlr1 -> smsc1 informServiceCentre]
      never: ["* -> * mt-ForwardSM"]
    question: Which node holds the two texts now?
    answer: smsc1
    hints:
      - The HLR keeps only a flag and an address.
      - 3 shows the registers, and → goes to Bob's records.

  - say: >-
      Bob is back in the same area, which would be no news to the HLR. But the VLR's flag makes it
      speak, the HLR alerts the centre, and both messages arrive in order.
    do: attach bob b1
    expect:
      flow:
        - vlr2 -> hlr1 readyForSM
        - hlr1 -> smsc1 alertServiceCentre
        - smsc1 -> msc2 mt-ForwardSM
      state: {bob.inbox.count: 2, bob.inbox.last: Please call me, hlr1.bob.mwd.mnrf: false}

  - say: A phone with no room answers the paging and refuses the message. That has its own flag.
    do: [memory bob full, sms alice bob "Third try"]
    expect:
      flow: [msc2 -> smsc1 sm-DeliveryFailure, smsc1 -> hlr1 reportSM-DeliveryStatus]
      state: {hlr1.bob.mwd.mcef: true}

  - task: Get that message to Bob without waiting for the centre's next retry.
    hints:
      - The obstacle is in the phone. Once it is gone, the phone says so by itself.
      - help memory shows how to undo what the last step did.
    forbid: [send]
    do: memory bob free
    expect:
      flow: [bob -> msc2 rpSMMA, vlr2 -> hlr1 readyForSM alertReason=memoryAvailable, hlr1 -> smsc1 alertServiceCentre]
      state: {bob.inbox.count: ">= 3"}

  - question: The VLR used readyForSM again. Which alertReason did it give this time?
    answer: memoryAvailable
    hints:
      - Select that invoke with P.
      - → opens its fields.

  - say: >-
      Carol never switches on. The centre retries by its schedule, in case an alert was lost, until
      the message's validity runs out. Alice asked for a report, so she hears of it.
    do: [sms alice carol "Ten minutes left" validity=10m report=true, wait 11m]
    expect:
      state: {alice.reports.last.status: expired, smsc1.stored: 0}
