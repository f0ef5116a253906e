version: 1
network: network.yaml
steps:
  - attach alice a1
  - attach bob a1
  - set bob privacy=universal
  - say: What the GMLC refuses by itself costs no message.
    do: locate alice client=stranger
    expect: {result: unauthorizedLCSClient, never: ["* -> * sendRoutingInfoForLCS"]}
  - {do: locate alice client=games, expect: {result: unauthorizedLCSClient, never: ["* -> * sendRoutingInfoForLCS"]}}
  - {do: locate bob client=games service_type=dating, expect: {result: unauthorizedLCSClient, never: ["* -> * sendRoutingInfoForLCS"]}}
  - locate bob client=games service_type=gaming
  - set alice codeword=sesame
  - {do: locate alice client=fleet codeword=barley, expect: {result: unauthorizedLCSClient, never: ["* -> * sendRoutingInfoForLCS"]}}
  - locate alice client=fleet codeword=sesame
  - locate alice client=psap
  - set gmlc1 clients.fleet=none clients.bus.number=99910000809
  - {do: locate bob client=fleet gmlc=gmlc1, expect: {result: unauthorizedLCSClient}}
  - locate bob client=bus

  - say: The HLR and the MSC each have a list of GMLCs.
    do: ["set hlr1 gmlcs=gmlc1,99920", locate bob client=fleet gmlc=gmlc9]
    expect: {result: unauthorizedRequestingNetwork, never: ["* -> * provideSubscriberLocation"]}
  - locate bob client=fleet gmlc=gmlc2
  - do: [set msc1 gmlcs=gmlc1, locate bob client=fleet gmlc=gmlc2]
    expect: {result: unauthorizedRequestingNetwork, flow: [gmlc2 -> msc1 provideSubscriberLocation]}

  - say: A VLR without location services refuses, and once it has said so the HLR does.
    do: [set vlr1 unsupported=lcs, locate bob client=bus]
    expect: {result: facilityNotSupported, value: {diagnostic: neededLcsCapabilityNotSupportedInServingNode}}
  - do: [purge bob, attach bob a1, locate bob client=bus]
    expect: {result: facilityNotSupported, never: ["* -> * provideSubscriberLocation"], state: {vlr1.bob.privacy: []}}
