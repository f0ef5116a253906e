title: Calls that do not get through
steps:
  - do: call alice bob
    expect: {result: refused}
  - attach alice a1
  - do: call alice bob
    expect: {result: absentSubscriber, never: ["* -> * provideRoamingNumber"]}
  - do: call alice 99910999999
    expect: {result: unknownSubscriber}
  - do: call alice 4930123456
    expect: {result: unreachable}
  - attach bob b1
  - do: call alice bob answer=no
    expect: {result: noSubscriberReply, flow: [bob -> msc2 alerting, msc2 -> bob disconnect], state: {bob.call: none}}
  - do: call alice bob answer=reject
    expect: {result: busySubscriber, flow: [bob -> msc2 disconnect]}
  - do: [coverage bob off, call alice bob]
    expect: {result: absentSubscriber, flow: [msc2 -> bob paging, msc2 -> msc1 release]}
  - do: [coverage bob on, detach bob, call alice bob]
    expect: {result: absentSubscriber, flow: [vlr2 -> hlr1 absentSubscriber, hlr1 -> msc1 absentSubscriber]}
  - do: [purge bob, call alice bob]
    expect: {result: absentSubscriber, flow: [hlr1 -> msc1 absentSubscriber absentSubscriberReason=purgedMS]}
  - do: [attach bob b1, set vlr2 roaming_numbers=0, call alice bob]
    expect: {result: noRoamingNumberAvailable, flow: [vlr2 -> hlr1 noRoamingNumberAvailable, hlr1 -> msc1 systemFailure]}
  - do: [set vlr2 roaming_numbers=1, set b1 capacity=0, call alice bob]
    expect: {result: noRadioResourceAvailable, state: {vlr2.roaming_numbers.free: 1}}
  - do: call bob alice
    expect: {result: noRadioResourceAvailable, never: ["* -> * sendRoutingInfo"]}
  - do: [set b1 capacity=1, fail vlr2, call alice bob]
    expect: {result: systemFailure}
  - do: [recover vlr2, fail hlr1 silent=true, call alice bob]
    expect: {result: timeout}
  - do: [recover hlr1, fail msc2, call alice bob]
    expect: {result: unreachable, state: {vlr2.roaming_numbers.free: 1}}
  - do: [recover msc2, call alice bob]
