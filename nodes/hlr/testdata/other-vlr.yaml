# tshark: gsm_map.ms.lmsi=0a0b0c0d
title: A VLR that is not ours
network:
  plmns: {home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}}
  nodes:
    hlr: {type: hlr, pc: 1, gt: "99910000001"}
    old: {type: scripted, ssn: 7, pc: 2, gt: "99910000002"}
    new: {type: scripted, ssn: 7, pc: 3, gt: "99910000003"}
    peer: {type: scripted, pc: 4, gt: "99910000004"}
  subscribers: [{name: alice, imsi: "001010000000001", msisdn: "99910100001"}]
steps:
  - say: It cannot restore a subscriber that is registered nowhere.
    do: send old hlr restoreData imsi=alice
    expect: {result: systemFailure, state: {hlr.alice.vlr: none}}
  - say: Its LMSI goes into all that leads to its record.
    do:
      - 'send old hlr updateLocation {imsi: alice, msc-Number: old, vlr-Number: old, lmsi: "0a0b0c0d"}'
      - send peer hlr sendRoutingInfoForSM msisdn=alice sm-RP-PRI=true serviceCentreAddress=peer
    expect: {value: {locationInfoWithLMSI.lmsi: 0a0b0c0d}}
  - do: 'send peer hlr sendRoutingInfoForLCS {mlcNumber: peer, targetMS: {imsi: alice}}'
    expect: {value: {lcsLocationInfo.lmsi: 0a0b0c0d}}
  - do: 'send peer hlr anyTimeInterrogation {subscriberIdentity: {imsi: alice}, requestedInfo: [subscriberState], gsmSCF-Address: peer}'
    expect: {flow: [hlr -> old provideSubscriberInfo lmsi=0a0b0c0d]}
  - say: What a gateway says for the visited MSC is passed on.
    do: 'send peer hlr sendRoutingInfo {msisdn: alice, interrogationType: basicCall, gmsc-OrGsmSCF-Address: peer, suppressionOfAnnouncement: true, callPriority: 2}'
    expect: {flow: [hlr -> old provideRoamingNumber lmsi=0a0b0c0d suppressionOfAnnouncement=true callPriority=2]}
  - say: A restoration brings a new LMSI, unless it is another VLR's.
    do:
      - 'send old hlr restoreData {imsi: alice, lmsi: "0a0b0c0e"}'
      - 'send new hlr restoreData {imsi: alice, lmsi: "01010101"}'
    expect: {result: systemFailure}
  - say: Each VLR is cancelled under its own.
    do: 'send new hlr updateLocation {imsi: alice, msc-Number: new, vlr-Number: new, lmsi: "0f0f0f0f"} version=2'
    expect: {flow: [hlr -> old cancelLocation lmsi=0a0b0c0e]}
  - do:
      - 'send old hlr updateLocation {imsi: alice, msc-Number: old, vlr-Number: old}'
      - send peer hlr sendRoutingInfoForSM msisdn=alice sm-RP-PRI=true serviceCentreAddress=peer
    expect:
      flow: [hlr -> new cancelLocation lmsi=0f0f0f0f]
      value: {locationInfoWithLMSI.lmsi: none}

  - say: An answer that names no barring turns none down.
    do:
      - 'set old rules="{on: insertSubscriberData, result: {odb-GeneralData: []}}"'
      - set alice barring=allOG-CallsBarred
    expect: {state: {hlr.alice.unsupported: none}}
  - say: One that names no phase of CAMEL turns that down.
    do: set alice camel.scf=peer
    expect: {state: {hlr.alice.unsupported: [camel]}}
  - {do: set alice camel=none, expect: {state: {hlr.alice.unsupported: none}}}

  - say: The HLR answers for a VLR that gives no state, or cannot be asked.
    do:
      - 'set old rules="{on: provideSubscriberInfo, result: {subscriberInfo: {}}}"'
      - 'send peer hlr anyTimeInterrogation {subscriberIdentity: {imsi: alice}, requestedInfo: [subscriberState], gsmSCF-Address: peer}'
    expect: {value: {subscriberInfo.subscriberState.notProvidedFromVLR: true}}
  - do:
      - 'set old rules="{on: provideSubscriberInfo, refuse: true}"'
      - 'send peer hlr anyTimeInterrogation {subscriberIdentity: {imsi: alice}, requestedInfo: [subscriberState, locationInformation], gsmSCF-Address: peer}'
    expect:
      value: {subscriberInfo: {subscriberState.notProvidedFromVLR: true, locationInformation.vlr-number: "99910000002"}}
  - say: An MME could use none of the vectors.
    do: send peer hlr sendAuthenticationInfo imsi=alice numberOfRequestedVectors=1 requestingNodeType=mme
    expect: {value: {authenticationSetList: none}}
  - do: send peer hlr sendAuthenticationInfo imsi=alice numberOfRequestedVectors=5 requestingNodeType=mme-sgsn numberOfRequestedAdditional-Vectors=2
    expect: {value: {authenticationSetList.quintupletList.count: 2}}
  - say: A call is not offered to a VLR that has turned down its service.
    do:
      - 'set old rules="{on: insertSubscriberData, result: {teleserviceList: [automaticFacsimileGroup3]}}"'
      - set alice teleservices=telephony,automaticFacsimileGroup3
      - 'send peer hlr sendRoutingInfo {msisdn: alice, interrogationType: basicCall, gmsc-OrGsmSCF-Address: peer, basicServiceGroup: {ext-Teleservice: automaticFacsimileGroup3}}'
    expect: {result: facilityNotSupported, never: [provideRoamingNumber]}
  - say: The answer to a deletion of the zones may say that the area stays restricted.
    do:
      - 'set old rules="{on: deleteSubscriberData, result: {regionalSubscriptionResponse: networkNode-AreaRestricted}}"'
      - set alice zones=1
      - set alice zones=none
    expect: {state: {hlr.alice.restricted: true}}
  - say: An answer that lacks the phase that was sent turns CAMEL down.
    do:
      - 'set new rules="{on: insertSubscriberData, result: {supportedCamelPhases: [phase1]}}"'
      - 'send new hlr updateLocation {imsi: alice, msc-Number: new, vlr-Number: new, vlr-Capability: {supportedCamelPhases: [phase1, phase2]}}'
      - 'set alice "camel={scf: peer, phase: 2}"'
    expect:
      flow: [hlr -> new insertSubscriberData camelCapabilityHandling=2]
      state: {hlr.alice.unsupported: camel}
