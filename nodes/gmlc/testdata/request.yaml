version: 1
network: network.yaml
# tshark: gsm_old.localValue=85 e164.msisdn=99910100001
# tshark: gsm_old.localValue=83 gsm_map.lcs.lcsClientType=1 e212.imsi=001010000000001
# tshark: gsm_a.gad.location_estimate=10 gsm_a.gad.inner_radius=166
steps:
  - do: attach alice a1
    expect:
      flow: [hlr1 -> vlr1 insertSubscriberData lcsInformation.lcs-PrivacyExceptionList.0.ss-Code=universal]
      state: {vlr1.alice.privacy: [universal], alice.position.placed: false}
  - do: attach bob a1
    expect:
      never: [hlr1 -> vlr1 insertSubscriberData lcsInformation.lcs-PrivacyExceptionList.0.ss-Code=universal]
  - place alice 52.53 13.4
  - do: locate alice client=fleet
    expect:
      flow:
        - gmlc1 -> hlr1 sendRoutingInfoForLCS targetMS.msisdn=99910100001
        - hlr1 -> gmlc1 sendRoutingInfoForLCS result targetMS.imsi=alice networkNode-Number=99910000012
        - gmlc1 -> msc1 provideSubscriberLocation imsi=alice lcs-Priority=01
        - msc1 -> alice paging
        - msc1 -> gmlc1 provideSubscriberLocation result
      never: [msc1 -> alice lcsLocationNotification]
      value: {shape: arc, method: ta, inside: true, error: "> 1100, < 1125", age: 0, truth: {lat: 52.53, lon: 13.4}}
      state: {alice.estimate.method: ta, gmlc1.alice.client: fleet, vlr1.alice.estimate.shape: arc, map.phones.alice.position.lat: 52.53}
  - do: locate 001010000000001 client=fleet priority=highest accuracy=5000 response=low-delay
    expect:
      flow:
        - gmlc1 -> hlr1 sendRoutingInfoForLCS targetMS.imsi=alice
        - hlr1 -> gmlc1 sendRoutingInfoForLCS result targetMS.msisdn=99910100001
        - gmlc1 -> msc1 provideSubscriberLocation lcs-Priority=00 responseTimeCategory=lowdelay
        - msc1 -> gmlc1 provideSubscriberLocation result accuracyFulfilmentIndicator=requestedAccuracyFulfilled
      value: {shape: circle, method: cell, accuracy_met: true}
  - do: locate alice client=fleet accuracy=20
    expect:
      flow: [msc1 -> gmlc1 provideSubscriberLocation result accuracyFulfilmentIndicator=requestedAccuracyNotFulfilled]
      value: {method: ta, accuracy_met: false}

  - say: Abroad there is no SMLC, so the cell must do. Her old place is out of its reach.
    do: [move alice x1, locate alice client=fleet]
    expect:
      flow: [gmlc1 -> msc9 provideSubscriberLocation]
      value: {method: cell, inside: true, lat: "> 48.8, < 48.9"}
