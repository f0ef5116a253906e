title: What an HLR asks for a gsmSCF, and what it passes on (29.002 8.11, 17.7.1)
network:
  plmns: {home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}}
  nodes:
    hlr: {type: hlr, pc: 1, gt: "99910000001"}
    vlr:
      type: scripted
      ssn: 7
      pc: 2
      gt: "99910000002"
      rules:
        - on: provideSubscriberInfo
          result: {subscriberInfo: {subscriberState: {camelBusy: true}, ps-SubscriberState: {ps-Detached: true}, imei: "350000000000000"}}
    sgsn: {type: sgsn, pc: 3, gt: "99910000003"}
    scf: {type: scripted, pc: 4, gt: "99910000004"}
  cells: {a1: {sgsn: sgsn, lac: 1, ci: 1}}
  subscribers: [{name: alice, imsi: "001010000000001", msisdn: "99910100001"}]
steps:
  - say: A VLR is not asked what only an SGSN knows. What was not asked for, or is the other domain's, is discarded.
    do:
      - send vlr hlr updateLocation imsi=alice msc-Number=vlr vlr-Number=vlr
      - send scf hlr anyTimeInterrogation subscriberIdentity=alice requestedInfo=[subscriberState,t-adsData,currentLocation] gsmSCF-Address=scf
    expect:
      flow: [hlr -> vlr provideSubscriberInfo requestedInfo.t-adsData=none requestedInfo.currentLocation=none]
      value:
        subscriberInfo: {subscriberState.camelBusy: true, ps-SubscriberState: none, imei: none, imsVoiceOverPS-SessionsIndication: unknown}
  - say: The HLR knows the serving node by itself.
    do: send scf hlr anyTimeInterrogation subscriberIdentity=alice requestedInfo=[locationInformation,servingNodeIndication] gsmSCF-Address=scf
    expect:
      never: [provideSubscriberInfo]
      value: {subscriberInfo.locationInformation.vlr-number: "99910000002"}
  - say: It answers for a VLR that has lost the record.
    do:
      - 'set vlr rules="{on: provideSubscriberInfo, error: unexpectedDataValue, parameter: {unexpectedSubscriber: true}}"'
      - send scf hlr anyTimeInterrogation subscriberIdentity=alice requestedInfo=[subscriberState] gsmSCF-Address=scf
    expect: {value: {subscriberInfo.subscriberState.notProvidedFromVLR: true}}
  - do:
      - gprs-attach alice a1
      - 'send scf hlr anyTimeInterrogation {subscriberIdentity: alice, requestedInfo: {t-adsData: true, requestedDomain: ps-Domain}, gsmSCF-Address: scf}'
    expect:
      value: {subscriberInfo: {imsVoiceOverPS-SessionsIndication: imsVoiceOverPS-SessionsNotSupported, lastRAT-Type: geran, lastUE-ActivityTime: "!= none"}}
  - say: A location that a paging has brought is a current one, whatever the paging was for.
    do: 'send hlr sgsn provideSubscriberInfo {imsi: alice, requestedInfo: [locationInformation, imei]}'
    expect: {value: {subscriberInfo.locationInformationGPRS.currentLocationRetrieved: true}}
  - say: The operator chooses who may ask. The others do not even learn who is a subscriber.
    do:
      - set hlr gsmscfs=scf,4479
      - send scf hlr anyTimeInterrogation subscriberIdentity=alice requestedInfo=[subscriberState] gsmSCF-Address=scf
      - send scf hlr anyTimeInterrogation subscriberIdentity=alice requestedInfo=[subscriberState] gsmSCF-Address=4479460000
      - 'send scf hlr anyTimeInterrogation {subscriberIdentity: {imsi: "001019999999999"}, requestedInfo: [subscriberState], gsmSCF-Address: vlr}'
    expect: {result: ati-NotAllowed}
  - do: [set hlr gsmscfs=none, 'send scf hlr anyTimeInterrogation subscriberIdentity=alice requestedInfo=[subscriberState] gsmSCF-Address=scf']
    expect: {result: ati-NotAllowed, never: [provideSubscriberInfo]}
