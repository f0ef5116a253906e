# tshark: skip, since a peer sends an unknown bit on purpose
version: 1
title: What is passed on, and what becomes of unknown values (29.002 13A, 17.7.13)
steps:
  - attach alice a1
  - do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: currentLocation}, mlc-Number: gmlc1, imsi: alice, lcs-ClientID: {lcsClientType: emergencyServices}, privacyOverride: true, lcs-PrivacyCheck: {callSessionUnrelated: 9}}"
    expect: {result: unexpectedDataValue}
  - do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: activateDeferredLocation, deferredLocationEventType: [msAvailable, bit9]}, mlc-Number: gmlc1, imsi: alice, lcs-ClientID: {lcsClientType: emergencyServices}, privacyOverride: true}"
    expect: {result: unexpectedDataValue}
  - do: "send msc1 gmlc1 subscriberLocationReport {lcs-Event: emergencyCallRelease, lcs-ClientID: {lcsClientType: emergencyServices}, lcsLocationInfo: {networkNode-Number: msc1}, imsi: alice, deferredmt-lrData: {deferredLocationEventType: [msAvailable]}}"
    expect: {result: unexpectedDataValue}

  - say: A deferred report returns the address of the home GMLC.
    do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: activateDeferredLocation, deferredLocationEventType: [msAvailable]}, mlc-Number: gmlc1, imsi: alice, lcs-ClientID: {lcsClientType: emergencyServices}, privacyOverride: true, lcs-ReferenceNumber: '07', h-gmlc-Address: '04c0000201'}"
    expect: {flow: [msc1 -> gmlc1 subscriberLocationReport h-gmlc-Address=192.0.2.1]}

  - say: An unknown cause of termination is an undefined error.
    do:
      - detach alice
      - locate alice client=fleet type=deferred
      - "send msc1 gmlc1 subscriberLocationReport {lcs-Event: deferredmt-lrResponse, lcs-ClientID: {lcsClientType: valueAddedServices}, lcsLocationInfo: {networkNode-Number: msc1}, imsi: alice, deferredmt-lrData: {deferredLocationEventType: [msAvailable], terminationCause: 77}}"
    expect: {state: {gmlc1.alice.failure: errorundefined}}

  - say: The GMLC gives the MSC the LMSI that the HLR has.
    do:
      - attach bob a1
      - "send vlr1 hlr1 updateLocation {imsi: bob, msc-Number: msc1, vlr-Number: vlr1, lmsi: '01020304'}"
      - locate bob client=psap
    expect: {flow: [gmlc1 -> msc1 provideSubscriberLocation lmsi=01020304]}

  - say: A serving node that has no number is not asked.
    do: ['send vlr1 hlr1 updateLocation {imsi: bob, msc-Number: "0", vlr-Number: vlr1}', locate bob client=psap]
    expect: {result: facilityNotSupported}
