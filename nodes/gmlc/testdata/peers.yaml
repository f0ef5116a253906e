version: 1
network: network.yaml
steps:
  - attach alice a1
  - attach carol a1
  - do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: currentLocation}, mlc-Number: gmlc1, imsi: alice}"
    expect: {result: dataMissing}
  - do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: currentLocation}, mlc-Number: gmlc1, lcs-ClientID: {lcsClientType: emergencyServices}}"
    expect: {result: dataMissing}
  - do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: currentLocation}, mlc-Number: gmlc1, imsi: alice, lcs-ClientID: {lcsClientType: valueAddedServices}}"
    expect: {result: dataMissing}
  - do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: currentLocation}, mlc-Number: gmlc1, imsi: alice, lcs-ClientID: {lcsClientType: plmnOperatorServices}}"
    expect: {result: dataMissing}
  - do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: currentLocation}, mlc-Number: gmlc1, imsi: alice, lcs-ClientID: {lcsClientType: 9}}"
    expect: {result: unexpectedDataValue}
  - do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: 9}, mlc-Number: gmlc1, imsi: alice, lcs-ClientID: {lcsClientType: emergencyServices}}"
    expect: {result: unexpectedDataValue}
  - do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: currentLocation}, mlc-Number: gmlc1, imsi: bob, lcs-ClientID: {lcsClientType: emergencyServices}}"
    expect: {result: unidentifiedSubscriber}
  - do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: currentLocation}, mlc-Number: gmlc1, msisdn: alice, lcs-ClientID: {lcsClientType: emergencyServices}}"
    expect: {result: ok}
  - do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: activateDeferredLocation}, mlc-Number: gmlc1, imsi: alice, lcs-ClientID: {lcsClientType: emergencyServices}}"
    expect: {result: dataMissing}
  - do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: cancelDeferredLocation}, mlc-Number: gmlc1, imsi: alice, lcs-ClientID: {lcsClientType: emergencyServices}}"
    expect: {result: dataMissing}
  - do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: activateDeferredLocation, deferredLocationEventType: [enteringIntoArea]}, mlc-Number: gmlc1, imsi: alice, lcs-ReferenceNumber: 01, lcs-ClientID: {lcsClientType: emergencyServices}}"
    expect: {result: facilityNotSupported}
  - do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: currentLocation}, mlc-Number: gmlc1, imsi: alice, lcs-PrivacyCheck: {callSessionUnrelated: notAllowed}, lcs-ClientID: {lcsClientType: valueAddedServices, lcsClientExternalID: {externalAddress: 1234}}}"
    expect: {result: unauthorizedLCSClient}
  - do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: currentLocation}, mlc-Number: gmlc1, imsi: carol, lcs-PrivacyCheck: {callSessionUnrelated: allowedWithoutNotification}, lcs-ClientID: {lcsClientType: valueAddedServices, lcsClientExternalID: {externalAddress: 1234}}}"
    expect: {result: unauthorizedLCSClient}
  - do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: currentLocation}, mlc-Number: gmlc1, imsi: carol, privacyOverride: true, lcs-ClientID: {lcsClientType: valueAddedServices, lcsClientExternalID: {externalAddress: 1234}}}"
    expect: {result: unauthorizedLCSClient}
  - do: "send msc1 gmlc1 subscriberLocationReport {lcs-Event: emergencyCallOrigination, lcs-ClientID: {lcsClientType: emergencyServices}, lcsLocationInfo: {networkNode-Number: msc1}}"
    expect: {result: dataMissing}
  - do: "send msc1 gmlc1 subscriberLocationReport {lcs-Event: 9, lcs-ClientID: {lcsClientType: emergencyServices}, lcsLocationInfo: {networkNode-Number: msc1}, imsi: alice}"
    expect: {result: unexpectedDataValue}
  - do: "send msc1 gmlc1 subscriberLocationReport {lcs-Event: mo-lr, lcs-ClientID: {lcsClientType: emergencyServices}, lcsLocationInfo: {networkNode-Number: msc1}, imsi: alice}"
    expect: {result: dataMissing}
  - do: "send msc1 gmlc1 subscriberLocationReport {lcs-Event: deferredmt-lrResponse, lcs-ClientID: {lcsClientType: emergencyServices}, lcsLocationInfo: {networkNode-Number: msc1}, imsi: alice}"
    expect: {result: dataMissing}
  - do: "send msc1 gmlc1 subscriberLocationReport {lcs-Event: emergencyCallOrigination, lcs-ClientID: {lcsClientType: emergencyServices}, lcsLocationInfo: {networkNode-Number: msc1}, imsi: alice, locationEstimate: 0xf0}"
    expect: {result: unexpectedDataValue}
  - do: "send msc1 gmlc1 subscriberLocationReport {lcs-Event: emergencyCallOrigination, lcs-ClientID: {lcsClientType: emergencyServices}, lcsLocationInfo: {networkNode-Number: msc1}, imei: 352099001761480}"
    expect: {result: ok}
