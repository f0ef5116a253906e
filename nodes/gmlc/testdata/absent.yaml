version: 1
network: network.yaml
steps:
  - {do: locate 99910199999 client=fleet, expect: {result: unknownSubscriber, value: {diagnostic: imsiUnknown}}}
  - {do: locate alice client=fleet, expect: {result: absentSubscriber, never: ["* -> * provideSubscriberLocation"]}}
  - attach alice a1
  - attach bob a1
  - coverage alice off
  - {do: locate alice client=fleet, expect: {result: absentSubscriber, value: {diagnostic: noPageResponse}}}
  - say: With no estimate yet, the last known position is the cell of the last contact.
    do: [wait 3m, locate alice client=fleet type=last-known]
    expect: {value: {method: cell, age: 3}}
  - do: [coverage alice on, locate alice client=fleet type=last-known]
    expect: {value: {method: ta, age: 0}}
  - do: [detach alice, wait 10m, locate alice client=fleet]
    expect: {result: absentSubscriber, value: {diagnostic: imsiDetach}, never: [msc1 -> alice paging]}
  - do: locate alice client=fleet type=last-known
    expect:
      flow: [msc1 -> gmlc1 provideSubscriberLocation result ageOfLocationEstimate=10]
      value: {method: ta, age: 10}
  - say: A client that may not ask does not learn that the phone is off, nor where it was.
    do: [detach bob, locate bob client=fleet type=last-known]
    expect: {result: unauthorizedLCSClient}
  - do: [set bob privacy.call_unrelated.others=verify, locate bob client=fleet type=last-known]
    expect: {result: absentSubscriber}
  - {do: [purge alice, locate alice client=fleet], expect: {result: absentSubscriber, value: {diagnostic: purgedMS}}}
  - {do: [attach alice a1, restart vlr1, locate alice client=fleet], expect: {result: unidentifiedSubscriber}}
  - {do: [attach alice a1, locate alice client=psap type=initial], expect: {result: unexpectedDataValue}}
  - {do: [set alice ki=00112233445566778899aabbccddeeff, locate alice client=fleet], expect: {result: absentSubscriber}}
