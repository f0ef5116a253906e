version: 1
network: network.yaml
# tshark: gsm_old.localValue=86 gsm_map.lcs.lcs_Event=0 gsm_a.gad.location_estimate=10
# tshark: gsm_old.localValue=86 gsm_map.lcs.lcs_Event=1
steps:
  - do: [attach bob a1, set gmlc1 clients.psap.override=false]
  - do: emergency bob
    expect:
      flow: [msc1 -> gmlc1 subscriberLocationReport lcs-Event=emergencyCallOrigination imsi=bob msisdn=bob lcsClientType=emergencyServices]
      state: {gmlc1.bob.client: psap, gmlc1.bob.estimate.method: ta}
  - say: During the call the emergency services need neither an override nor the HLR. Others gain nothing.
    do: [move bob b1, wait 2m, locate bob client=psap]
    expect: {never: [gmlc1 -> hlr1 sendRoutingInfoForLCS], value: {lon: "> 13.43"}}
  - {do: locate bob client=psap type=initial, expect: {value: {lon: "< 13.41", age: 2}}}
  - {do: locate bob client=fleet, expect: {result: unauthorizedLCSClient}}
  - do: [wait 1m, hangup bob]
    expect:
      flow: [msc1 -> gmlc1 subscriberLocationReport lcs-Event=emergencyCallRelease ageOfLocationEstimate=1]
      state: {gmlc1.bob.reports: 2, gmlc1.bob.estimate.lon: "> 13.43"}
  - {do: locate bob client=psap, expect: {result: unauthorizedLCSClient}}

  - say: A phone that no HLR knows is located too.
    do: attach 001010000000099 a1
    expect: {result: unknownSubscriber}
  - {do: emergency 001010000000099, expect: {flow: [msc1 -> gmlc1 subscriberLocationReport imsi=001010000000099]}}
  - {do: locate 001010000000099 client=psap, expect: {value: {method: ta}}}
  - hangup 001010000000099

  - say: Without its SMLC the MSC reports the cell, and without its GMLC the call still stands.
    do: [attach alice a1, fail smlc1, emergency alice]
    expect: {state: {gmlc1.alice.estimate.method: cell}}
  - {do: [hangup alice, fail gmlc1, emergency alice], expect: {state: {alice.call.state: active}}}
  - do: [recover gmlc1, wait 1m, set gmlc1 clients.psap=none, hangup alice]
    expect: {flow: [gmlc1 -> msc1 unknownOrUnreachableLCSClient]}
  - {do: [move alice x1, emergency alice], expect: {flow: [msc9 -> gmlc9 subscriberLocationReport]}}
  - do: [restart msc9, wait 1m]
