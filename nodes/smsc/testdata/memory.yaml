# tshark: gsm_sms.tp-fcs=0xd3
title: A full memory
steps:
  - say: A phone that has refused nothing has nothing to announce.
    do: [attach alice a1, attach bob b1, memory bob full, memory bob free]
    expect:
      never: [bob -> msc2 rpSMMA]
  - do: [memory bob full, sms alice bob one]
    expect:
      flow:
        - bob -> msc2 rpError
        - msc2 -> smsc1 sm-DeliveryFailure sm-EnumeratedDeliveryFailureCause=memoryCapacityExceeded
        - smsc1 -> hlr1 reportSM-DeliveryStatus sm-DeliveryOutcome=memoryCapacityExceeded
      state: {bob.memory: full, bob.inbox.count: 0, hlr1.bob.mwd: {mcef: true, mnrf: false, centres: [smsc1]}}
  - say: The flag stops no attempt, and what the HLR knows is not reported again.
    do: sms alice bob two
    expect:
      flow: [hlr1 -> smsc1 informServiceCentre mw-Status=mcef-Set, msc2 -> smsc1 sm-DeliveryFailure]
      never: ["* -> * reportSM-DeliveryStatus"]
  - say: A new location is no reason to alert while the memory is full.
    do: move bob c1
    expect:
      never: ["* -> * alertServiceCentre"]
  - do: memory bob free
    expect:
      flow: [bob -> msc3 rpSMMA, vlr3 -> hlr1 readyForSM alertReason=memoryAvailable, hlr1 -> smsc1 alertServiceCentre]
      state: {bob.inbox.messages: [{text: one}, {text: two}], hlr1.bob.mwd.mcef: false}
  - say: Room that is made out of coverage is announced on the return.
    do: [memory bob full, sms alice bob three, coverage bob off, memory bob free]
    expect:
      never: ["* -> * readyForSM"]
  - do: coverage bob on
    expect:
      flow: [vlr3 -> hlr1 readyForSM alertReason=memoryAvailable]
      state: {bob.inbox.last: three}
  - say: If the HLR misses the news, a retry delivers, and clears the flag.
    do: [memory bob full, sms alice bob four, fail hlr1, memory bob free]
    expect: {result: unreachable}
  - do: [recover hlr1, wait 61s]
    expect:
      flow: [smsc1 -> msc3 mt-ForwardSM, smsc1 -> hlr1 reportSM-DeliveryStatus sm-DeliveryOutcome=successfulTransfer]
      state: {bob.inbox.last: four, hlr1.bob.mwd: {mcef: false, centres: none}}
