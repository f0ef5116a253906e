title: What the HLR reads, passes on and maps in the routing of a call (29.002, 10.1 and 10.2)
# tshark: q931.information_transfer_capability=0x10
# tshark: q931.layer_1=1 q931.information_transfer_capability=0x08
network:
  plmns:
    home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
  nodes:
    hlr:  {type: hlr, pc: 1, gt: "99910000001"}
    vlr:  {type: vlr, pc: 2, gt: "99910000002"}
    msc:  {type: msc, pc: 3, gt: "99910000003"}
    gmsc: {type: scripted, pc: 4, gt: "99910000004", ssn: 8}
    far:  {type: scripted, pc: 5, gt: "99910000005", ssn: 7}
  cells:
    a1: {msc: msc, lac: 1, ci: 1}
  subscribers:
    - {name: alice, imsi: "001010000000001", msisdn: "99910100001"}
    - {name: bob, imsi: "001010000000002", msisdn: "99910100002"}
steps:
  - send far hlr updateLocation imsi=bob msc-Number=gmsc vlr-Number=far
  - say: A spare priority becomes 4, and information of an unknown protocol is ignored (17.7.8).
    do: 'send gmsc hlr sendRoutingInfo msisdn=bob interrogationType=basicCall gmsc-OrGsmSCF-Address=gmsc {callPriority: 9, additionalSignalInfo: {ext-ProtocolId: ets-300356, signalInfo: "0a0403132143"}}'
    expect: {flow: [hlr -> far provideRoamingNumber callPriority=4 ext-ProtocolId=ets-300356]}
  - do: 'send gmsc hlr sendRoutingInfo msisdn=bob interrogationType=basicCall gmsc-OrGsmSCF-Address=gmsc {callPriority: 6, additionalSignalInfo: {ext-ProtocolId: 2, signalInfo: "00"}}'
    expect: {flow: [hlr -> far provideRoamingNumber callPriority=6 additionalSignalInfo=none]}
  - say: The gateway is to release the number where the VLR says that it is.
    do:
      - 'set far rules="{on: provideRoamingNumber, result: {roamingNumber: 4930555, releaseResourcesSupported: true, vmsc-Address: 4930111}}"'
      - send gmsc hlr sendRoutingInfo msisdn=bob interrogationType=basicCall gmsc-OrGsmSCF-Address=gmsc
    expect: {value: {vmsc-Address: "4930111"}}

  - say: The reasons for an absence (17.7.7).
    do:
      - 'set far rules="{on: provideRoamingNumber, error: absentSubscriber, parameter: {absentSubscriberReason: purgedMS}}"'
      - send gmsc hlr sendRoutingInfo msisdn=bob interrogationType=basicCall gmsc-OrGsmSCF-Address=gmsc
    expect: {result: absentSubscriber, value: {absentSubscriberReason: imsiDetach}}
  - do:
      - 'set far rules="{on: provideRoamingNumber, error: absentSubscriber, parameter: {absentSubscriberReason: 9}}"'
      - send gmsc hlr sendRoutingInfo msisdn=bob interrogationType=basicCall gmsc-OrGsmSCF-Address=gmsc
    expect: {result: absentSubscriber, value: none}

  - say: A call that may not be diverted is not.
    do: [set bob forwarding.cfnrc=4930555, send gmsc hlr sendRoutingInfo msisdn=bob interrogationType=basicCall gmsc-OrGsmSCF-Address=gmsc callDiversionTreatmentIndicator=02]
    expect: {result: absentSubscriber}
  - do: [set bob forwarding.cfu=4930555, send gmsc hlr sendRoutingInfo msisdn=bob interrogationType=basicCall gmsc-OrGsmSCF-Address=gmsc callDiversionTreatmentIndicator=02]
    expect: {result: forwardingViolation}
  - do: send gmsc hlr sendRoutingInfo msisdn=bob interrogationType=basicCall gmsc-OrGsmSCF-Address=gmsc callDiversionTreatmentIndicator=01
    expect: {flow: [hlr -> gmsc sendRoutingInfo result forwardedToNumber=4930555]}

  - say: The caller's ISDN elements say which basic service it wants (7.6.9.8). These are fax, V.110 and speech.
    do: 'send gmsc hlr sendRoutingInfo msisdn=bob interrogationType=basicCall gmsc-OrGsmSCF-Address=gmsc {networkSignalInfo: {protocolId: ets-300102-1, signalInfo: "04039090a37d029184"}}'
    expect: {result: teleserviceNotProvisioned}
  - do: 'send gmsc hlr sendRoutingInfo msisdn=bob interrogationType=basicCall gmsc-OrGsmSCF-Address=gmsc {networkSignalInfo: {protocolId: ets-300102-1, signalInfo: "04068890214840bb"}}'
    expect: {result: bearerServiceNotProvisioned}
  - 'send gmsc hlr sendRoutingInfo msisdn=bob interrogationType=basicCall gmsc-OrGsmSCF-Address=gmsc {networkSignalInfo: {protocolId: ets-300102-1, signalInfo: "04038090a37d029181"}}'
  - do:
      - 'set bob forwarding=none bearer_services=dataCDA-9600bps call_barring="{baic: [async-data]}"'
      - 'send gmsc hlr sendRoutingInfo msisdn=bob interrogationType=basicCall gmsc-OrGsmSCF-Address=gmsc {networkSignalInfo: {protocolId: ets-300102-1, signalInfo: "040288907c068890214840bb"}}'
    expect: {result: callBarred}
  - say: A code for several groups does not get round the barring.
    do: send gmsc hlr sendRoutingInfo msisdn=bob interrogationType=basicCall gmsc-OrGsmSCF-Address=gmsc basicServiceGroup.ext-BearerService=allBearerServices
    expect: {result: callBarred}

  - say: A VLR names its MSC in roaming forwarding, and when that is not the one that was asked for (10.2.3).
    do: [attach alice a1, send far vlr provideRoamingNumber imsi=alice msc-Number=msc]
    expect: {value: {vmsc-Address: none}}
  - do: send far vlr provideRoamingNumber imsi=alice msc-Number=msc mtrf-Indicator=true oldMSC-Number=gmsc
    expect: {value: {vmsc-Address: "99910000003"}}
  - do: send far vlr provideRoamingNumber imsi=alice msc-Number=gmsc
    expect: {value: {vmsc-Address: "99910000003"}}
  - wait 31s
