version: 1
title: A dialogue's class follows from its context, or in version 1 from its operation
steps:
  - attach alice a1
  - attach bob b1
  - do:
      - sms alice bob hello
      - ussd alice *#100#
      - send vlr1 hlr1 sendIMSI alice
      - set vlr1 map_version=1
      - ussd alice *#21#
    expect:
      state:
        hlr1.overload.classes: {mobility.admitted: 4, sms.admitted: 1, supplementary.admitted: 2, enquiries.admitted: 1}
        msc1.overload.classes: {mobility.admitted: 1, sms.admitted: 1, supplementary.admitted: 2}
        msc2.overload.classes.sms.admitted: 1
        hlr1.capacity: none

  - say: Three dialogues are three seconds' work, which is more than the lowest class waits for.
    do:
      - set hlr1 capacity=1
      - after 0s attach crowd-3 b1
      - after 0s attach crowd-4 b1
      - after 0s attach crowd-5 b1
      - after 20ms send vlr2 hlr1 sendIMSI alice
      - wait 100ms
    expect:
      flow: [vlr2 -> hlr1 sendIMSI]
      never: [hlr1 -> vlr2 sendIMSI result, hlr1 -> vlr2 abort]
      state:
        hlr1.overload: {shed: 1, classes.enquiries.shed: 1, level: 0}
        hlr1.registered: 5
