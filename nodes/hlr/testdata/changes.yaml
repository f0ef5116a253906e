title: The operator's changes reach the serving nodes
network: network-profiles.yaml
steps:
  - do: [attach alice town, gprs-attach alice town]
  - do: set alice teleservices=telephony,automaticFacsimileGroup3
    expect:
      flow:
        - hlr -> vlr deleteSubscriberData imsi=alice basicServiceList.count=2
        - hlr -> vlr insertSubscriberData imsi=alice teleserviceList=automaticFacsimileGroup3 msisdn=none
        - hlr -> sgsn deleteSubscriberData
      never: [hlr -> sgsn insertSubscriberData]
      state: {vlr.alice.teleservices: [telephony, automaticFacsimileGroup3], sgsn.alice.teleservices: []}
  - do: set alice barring=allOG-CallsBarred ist=20 camel.scf=scf lsa=77 zones=1 access_restriction=utran category=test
    expect:
      state:
        vlr.alice: {barring: [allOG-CallsBarred], ist: 20, lsa: [77], zones: [1], access_restriction: [utran], category: 13}
  - do: set alice barring=none ist=none camel=none lsa=none zones=none access_restriction=none
    expect:
      flow: [hlr -> vlr insertSubscriberData subscriberStatus=serviceGranted]
      state:
        vlr.alice: {barring: [], ist: null, camel: null, lsa: [], zones: [], access_restriction: []}
        sgsn.alice: {barring: [], lsa: [], zones: []}
  - do: set alice apns=internet,ims
    expect:
      flow: [hlr -> sgsn insertSubscriberData gprsSubscriptionData.gprsDataList.count=1]
      never: [hlr -> vlr *]
      state: {sgsn.alice.apns: [internet, ims]}
  - do: set alice apns=mms
    expect:
      state: {sgsn.alice.apns: [mms]}
  - do: set alice msisdn=4412345678
    expect:
      state: {vlr.alice.msisdn: "4412345678", hlr.4412345678.vlr: vlr}
  - say: A change that changes nothing is not sent.
    do: set alice apns=mms
    expect:
      never: [hlr -> * *]
  - say: One that is missed is sent again, together with the next.
    do: [fail vlr, set alice ist=40, set alice category=data, recover vlr, wait 2m]
    expect:
      state: {vlr.alice.ist: 40, vlr.alice.category: 12}
  - do: set alice network_access=cs
    expect:
      flow: [hlr -> sgsn cancelLocation cancellationType=subscriptionWithdraw]
      state: {hlr.alice.sgsn: none, hlr.alice.vlr: vlr}
  - do: gprs-attach alice town
    expect:
      result: unknownSubscriber
      state: {alice.gprs.cause: 7, alice.state: attached}
