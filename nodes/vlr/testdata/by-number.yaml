title: A peer that gives only a number gets the visitor who has it, and nobody else
steps:
  - attach alice a1
  - attach bob a1
  - say: Carol is not here, and the originating reference must not stand in for her.
    do: send gmlc1 vlr1 unstructuredSS-Notify text=Hello msisdn=carol subscriber=none origin=99910100001
    expect: {result: absentSubscriber, state: {alice.screen: none}}
  - say: For a moment Alice has Bob's number too.
    do:
      - send hlr1 vlr1 insertSubscriberData imsi=alice msisdn=99910100002
      - send hlr1 vlr1 insertSubscriberData imsi=alice msisdn=99910100001
      - send gmlc1 vlr1 unstructuredSS-Notify text=Hello msisdn=99910100002 subscriber=none
    expect: {state: {bob.screen: Hello, alice.screen: none}}
  - say: An emergency caller is found by number even when the VLR has lost the record.
    do:
      - emergency alice
      - restart vlr1
      - &where >-
        send gmlc1 msc1 provideSubscriberLocation locationType.locationEstimateType=currentLocation mlc-Number=gmlc1
        lcs-ClientID.lcsClientType=emergencyServices msisdn=99910100001
  - hangup alice
  - do: *where
    expect: {result: unidentifiedSubscriber}
