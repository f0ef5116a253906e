title: A register turns down what it does not run (29.002 8.8.1.3)
steps:
  - do: [attach alice a1, gprs-attach alice a1]
    expect:
      flow:
        - hlr1 -> vlr1 insertSubscriberData provisionedSS.0.ss-Data.ss-Code=clir provisionedSS.1.ss-Data.ss-Code=colr
        - sgsn1 -> hlr1 updateGprsLocation supportedLCS-CapabilitySets.first=lcsCapabilitySet2
      never: ['hlr1 -> sgsn1 insertSubscriberData {provisionedSS: "!= none"}']
      state: {hlr1.alice.unsupported: none}
  - say: Group calls, an operator's own services, and codes that are not allocated.
    do: >-
      send hlr1 vlr1 insertSubscriberData {imsi: alice, teleserviceList: [emergencyCalls, voiceGroupCall, plmn-specificTS-1, "30", "13"],
      bearerServiceList: [allDataPDS-Services, plmn-specificBS-1, "19"]}
    expect:
      value: {teleserviceList.count: 4, teleserviceList.0: voiceGroupCall, bearerServiceList.count: 2}
      state: {vlr1.alice.teleservices.count: 4, vlr1.alice.bearer_services: [dataPDS-2400bps, dataPDS-4800bps, dataPDS-9600bps, general-dataPDS]}
  - say: Barring that is another node's affair.
    do: >-
      send hlr1 vlr1 insertSubscriberData {imsi: alice, subscriberStatus: operatorDeterminedBarring,
      odb-Data: {odb-GeneralData: [ss-AccessBarred, allPacketOrientedServicesBarred, allIC-CallsBarred]}}
    expect:
      value: {odb-GeneralData: [allPacketOrientedServicesBarred, allIC-CallsBarred]}
      state: {vlr1.alice.barring: [ss-AccessBarred]}
  - do: >-
      send hlr1 sgsn1 insertSubscriberData {imsi: alice, subscriberStatus: operatorDeterminedBarring,
      odb-Data: {odb-GeneralData: [ss-AccessBarred, allPacketOrientedServicesBarred]}}
    expect:
      value: {odb-GeneralData: [ss-AccessBarred]}
  - say: The bearer services with speech travel in pairs, and need a plain data rate.
    do: [attach bob a1, set bob bearer_services=allAlternateSpeech-DataCDA]
    expect:
      state: {vlr1.bob.bearer_services: [allAlternateSpeech-DataCDA, allAlternateSpeech-DataCDS]}
  - do: ['set vlr2 unsupported=allDataCDA-Services,allDataCDS-Services,lcs', move bob b1]
    expect:
      state: {hlr1.bob.unsupported: [allAlternateSpeech-DataCDA, allAlternateSpeech-DataCDS]}
  - say: Classes of location services at a VLR that has none.
    do: 'send hlr1 vlr2 insertSubscriberData {imsi: bob, lcsInformation: {lcs-PrivacyExceptionList: [{ss-Code: universal, ss-Status: "05"}]}}'
    expect: {value: {ss-List: [universal]}, state: {vlr2.bob.privacy: none}}
  - say: A second list of privacy classes counts only beside a full first one.
    do: 'send hlr1 vlr1 insertSubscriberData {imsi: alice, lcsInformation: {add-lcs-PrivacyExceptionList: [{ss-Code: plmnoperator, ss-Status: "05"}]}}'
    expect: {state: {vlr1.alice.privacy: [universal]}}
  - do: >-
      send hlr1 vlr1 insertSubscriberData {imsi: alice,
      lcsInformation: {molr-List: [{ss-Code: basicSelfLocation, ss-Status: "05"}, {ss-Code: basicSelfLocation, ss-Status: "04"}]}}
    expect: {result: unexpectedDataValue}
  - say: This VLR has lost CAMEL since it declared it. Calls that must not go on without the gsmSCF are barred instead.
    do: [attach carol a1, set vlr1 unsupported=camel, 'set carol "camel={scf: 99910000070, default_handling: release}"']
    expect:
      flow:
        - hlr1 -> vlr1 insertSubscriberData camelCapabilityHandling=1
        - vlr1 -> hlr1 insertSubscriberData result supportedCamelPhases=none
        - hlr1 -> vlr1 insertSubscriberData odb-GeneralData=allOG-CallsBarred
      state: {hlr1.carol.unsupported: [camel], vlr1.carol.barring: [allOG-CallsBarred]}
  - do: set carol camel=none
    expect: {state: {vlr1.carol.barring: none}}
  - say: An SGSN ignores the withdrawal of forwarding, and a mode of access that it does not know.
    do:
      - 'send hlr1 sgsn1 deleteSubscriberData {imsi: alice, ss-List: [cfb]}'
      - 'send hlr1 sgsn1 insertSubscriberData {imsi: alice, networkAccessMode: onlyCircuit}'
      - send hlr1 sgsn1 insertSubscriberData raw=300d800800010100000000f1980107
      - move alice a2
    expect: {result: unknownSubscriber, state: {sgsn1.alice.forwarding: none}}
  - say: So are they when the subscription comes later.
    do: 'set carol "camel={scf: 99910000070, default_handling: release}"'
    expect: {state: {vlr1.carol.barring: [allOG-CallsBarred]}}
