version: 1
network: network.yaml
# tshark: gsm_a.gad.location_estimate=0
# tshark: gsm_a.gad.location_estimate=1
# tshark: gsm_a.gad.location_estimate=3
# tshark: gsm_a.gad.location_estimate=9 gsm_a.gad.altitude=40
steps:
  - attach alice a1
  - {do: locate alice client=fleet shapes=point, expect: {value: {shape: point}}}
  - {do: "locate alice client=fleet shapes=point,circle", expect: {value: {shape: circle, confidence: null}}}
  - {do: locate alice client=fleet shapes=ellipse, expect: {value: {shape: ellipse}}}
  - {do: locate alice client=fleet shapes=all, expect: {value: {shape: arc, confidence: "> 80"}}}
  - {do: locate alice client=fleet altitude=true, expect: {value: {shape: ellipsoid, area: {altitude: 40}}}}
  - do: locate alice client=fleet shapes=altitude
    expect:
      flow: [msc1 -> gmlc1 provideSubscriberLocation result add-LocationEstimate.altitude=40]
  - move alice a2
  - place alice 52.53 13.436
  - do: locate alice client=fleet shapes=polygon
    expect:
      flow: [msc1 -> gmlc1 provideSubscriberLocation result add-LocationEstimate.shape=polygon]
      value: {shape: polygon, inside: true}
  - say: A client that says nothing of shapes takes the usual ones, and one that takes none is refused.
    do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: currentLocation}, mlc-Number: gmlc1, imsi: alice, lcs-ClientID: {lcsClientType: emergencyServices}}"
    expect: {value: {locationEstimate: {shape: arc}}}
  - do: "send gmlc1 msc1 provideSubscriberLocation {locationType: {locationEstimateType: currentLocation}, mlc-Number: gmlc1, imsi: alice, lcs-ClientID: {lcsClientType: emergencyServices}, supportedGADShapes: []}"
    expect: {result: facilityNotSupported, value: {shapeOfLocationEstimateNotSupported: true}}
