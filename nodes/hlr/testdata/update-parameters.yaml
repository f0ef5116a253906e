title: The conditional parameters of an update (29.002 8.1.2.3, 8.1.7.3)
steps:
  - say: A subscription without a number is served even by a node that has not declared that it can do without.
    do: [provision meter imsi=001019000000001, attach meter a1, gprs-attach meter a1, send vlr2 hlr1 updateLocation imsi=meter msc-Number=msc2 vlr-Number=vlr2]
    expect: {flow: [hlr1 -> vlr2 insertSubscriberData msisdn=none], state: {hlr1.meter.vlr: vlr2}}
  - do: send sgsn1 hlr1 updateGprsLocation imsi=meter sgsn-Number=sgsn1 sgsn-Address=04c0000201
    expect: {flow: [hlr1 -> sgsn1 insertSubscriberData msisdn=none]}
  - say: The address of each node's GMLC is kept for location requests, also through a restoration (13A.1.3).
    do:
      - >-
        send sgsn1 hlr1 updateGprsLocation {imsi: meter, sgsn-Number: sgsn1, sgsn-Address: "04c0000201", v-gmlc-Address: "04c0000203",
        sgsn-Capability: {supportedLCS-CapabilitySets: [lcsCapabilitySet2]}}
      - send vlr1 hlr1 updateLocation imsi=meter msc-Number=msc1 vlr-Number=vlr1 v-gmlc-Address=04c0000202
      - 'send gmlc1 hlr1 sendRoutingInfoForLCS {mlcNumber: gmlc1, targetMS: {imsi: meter}}'
    expect: {value: {v-gmlc-Address: 192.0.2.2, additional-v-gmlc-Address: 192.0.2.3}}
  - do: [send vlr1 hlr1 restoreData imsi=meter, 'send gmlc1 hlr1 sendRoutingInfoForLCS {mlcNumber: gmlc1, targetMS: {imsi: meter}}']
    expect: {value: {v-gmlc-Address: 192.0.2.2}}
  - do: [send vlr1 hlr1 purgeMS imsi=meter vlr-Number=vlr1, 'send gmlc1 hlr1 sendRoutingInfoForLCS {mlcNumber: gmlc1, targetMS: {imsi: meter}}']
    expect: {value: {v-gmlc-Address: 192.0.2.3, additional-v-gmlc-Address: none}}
  - say: An MME takes no SGSN's place, and neither does an update that only brings news.
    do: [gprs-attach alice a1, send vlr2 hlr1 updateGprsLocation imsi=alice sgsn-Number=vlr2 sgsn-Address=04c0000201 servingNodeTypeIndicator=true]
    expect: {result: unknownSubscriber}
  - do:
      - send smsc1 hlr1 failureReport imsi=alice ggsn-Number=smsc1
      - send vlr2 hlr1 updateGprsLocation imsi=alice sgsn-Number=vlr2 sgsn-Address=04c0000201 ue-reachableIndicator=true
      - >-
        send vlr2 hlr1 updateGprsLocation {imsi: alice, sgsn-Number: vlr2, sgsn-Address: "04c0000201",
        eps-info: {pdn-gw-update: {contextId: 1, pdn-gw-Identity: {pdn-gw-ipv4-Address: "c0000202"}}}}
    expect:
      flow: [hlr1 -> smsc1 noteMsPresentForGprs]
      never: [insertSubscriberData, cancelLocation]
      state: {hlr1.alice: {sgsn: sgsn1, mwd.mnrg: false}}
  - do: send sgsn1 hlr1 updateGprsLocation imsi=bob sgsn-Number=sgsn1 sgsn-Address=04c0000201 gprsSubscriptionDataNotNeeded=true areaRestricted=true
    expect:
      flow: [hlr1 -> sgsn1 insertSubscriberData gprsSubscriptionData=none]
      state: {hlr1.bob.gprs.restricted: true}
  - say: NB-IoT has another bit among the supported kinds of access than among the restricted ones.
    do:
      - set carol access_restriction=nb-iot
      - 'send vlr1 hlr1 updateLocation {imsi: carol, msc-Number: msc1, vlr-Number: vlr1, vlr-Capability: {supportedRAT-TypesIndicator: [nb-iot]}}'
    expect: {result: roamingNotAllowed}
  - say: A subscriber who is confined to localised areas while at an SGSN without SoLSA stays there, restricted.
    do: [set sgsn1 unsupported=solsa, gprs-attach crowd-1 a1, 'set crowd-1 "lsa={identities: [77], only_access: true}"']
    expect:
      flow: [hlr1 -> sgsn1 insertSubscriberData roamingRestrictedInSgsnDueToUnsupportedFeature=true]
      state: {hlr1.crowd-1: {sgsn: sgsn1, gprs.restricted: true}, sgsn1.crowd-1.restricted: true}
  - do: set crowd-1 lsa=none
    expect: {state: {hlr1.crowd-1.gprs.restricted: false, sgsn1.crowd-1.restricted: false}}
  - say: A sendParameters of version 1 may ask for vectors and subscriber data together.
    do: 'send vlr1 hlr1 sendParameters {subscriberId: {imsi: alice}, requestParameterList: [requestAuthenticationSet, requestSubscriberData]} version=1'
    expect:
      value: {count: 6, first.authenticationSet.rand: "!= none", last.subscriberData.msisdn: "99910100001"}
