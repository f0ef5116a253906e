version: 1
network: network.yaml
steps:
  - {do: locate-self bob, expect: {result: refused}}
  - attach bob a1
  - do: locate-self bob
    expect:
      flow: [bob -> msc1 lcsMOLR, msc1 -> bob lcsMOLRResult]
      never: ["* -> gmlc1 *"]
      value: {method: ta}
  - {do: locate-self bob client=taxi, expect: {result: ss-SubscriptionViolation}}
  - set bob self_location=transfer
  - {do: locate-self bob, expect: {result: ss-SubscriptionViolation}}
  - do: locate-self bob client=taxi accuracy=3000
    expect:
      flow: [msc1 -> gmlc1 subscriberLocationReport lcs-Event=mo-lr imsi=bob]
      state: {gmlc1.bob.client: taxi, gmlc1.bob.estimate.method: cell}
  - {do: locate-self bob client=99910000899, expect: {result: unknownOrUnreachableLCSClient}}
  - {do: [set bob self_location=none, locate-self bob], expect: {result: ss-SubscriptionViolation}}
