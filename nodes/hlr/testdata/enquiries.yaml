# tshark: gsm_old.localValue=71 gsm_map.ms.ageOfLocationInformation=10
title: The HLR answers a gsmSCF and a VLR
network: network-profiles.yaml
steps:
  - do: 'send scf hlr anyTimeInterrogation {subscriberIdentity: {imsi: alice}, requestedInfo: {subscriberState: true}, gsmSCF-Address: scf}'
    expect:
      never: [hlr -> * provideSubscriberInfo]
      value: {subscriberInfo.subscriberState.netDetNotReachable: notRegistered}
  - do: [attach alice town, gprs-attach alice town, wait 10m]
  - do: 'send scf hlr anyTimeInterrogation {subscriberIdentity: {msisdn: alice}, requestedInfo: {locationInformation: true, subscriberState: true}, gsmSCF-Address: scf}'
    expect:
      flow: [hlr -> vlr provideSubscriberInfo imsi=alice]
      never: [msc -> alice paging]
      value:
        subscriberInfo.locationInformation: {ageOfLocationInformation: 10, vlr-number: "99910000002", msc-Number: "99910000003"}
        subscriberInfo.subscriberState.assumedIdle: true
  - do: 'send scf hlr anyTimeInterrogation {subscriberIdentity: {imsi: alice}, requestedInfo: {locationInformation: true, currentLocation: true, imei: true}, gsmSCF-Address: scf}'
    expect:
      flow: [msc -> alice paging]
      value:
        subscriberInfo.locationInformation: {ageOfLocationInformation: 0, currentLocationRetrieved: true}
        subscriberInfo.imei: "0101000000000101"
  - do:
      - gprs-detach alice
      - 'send scf hlr anyTimeInterrogation {subscriberIdentity: {imsi: alice}, requestedInfo: {locationInformation: true, subscriberState: true, requestedDomain: ps-Domain}, gsmSCF-Address: scf}'
    expect:
      flow: [hlr -> sgsn provideSubscriberInfo]
      value: {subscriberInfo.ps-SubscriberState.ps-Detached: true, subscriberInfo.locationInformationGPRS.sgsn-Number: "99910000006"}
  - do: 'send scf hlr anyTimeInterrogation {subscriberIdentity: {imsi: "001019999999999"}, requestedInfo: {subscriberState: true}, gsmSCF-Address: scf}'
    expect: {result: unknownSubscriber}
  - do: send vlr hlr sendIMSI 99910100001
    expect: {value: "001010000000001"}
  - do: send vlr hlr sendIMSI 99910199999
    expect: {result: unknownSubscriber}
  - do: send msc hlr ist-Alert imsi=rich
    expect: {value: {istAlertTimer: 30}}
  - do: send msc hlr ist-Alert imsi=alice
    expect: {value: {istInformationWithdraw: true}}
