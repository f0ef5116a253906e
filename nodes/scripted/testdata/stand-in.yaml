title: With no rules it is an HLR and an EIR that let everybody in
network: network.yaml
steps:
  - do: [attach alice a1, gprs-attach alice a1]
    expect:
      flow: [hlr -> vlr insertSubscriberData msisdn=alice, hlr -> vlr updateLocation result hlr-Number=hlr]
      state:
        vlr.alice.msisdn: "99910100001"
        hlr.operations.updateLocation: {count: 1, from: vlr, version: 3, argument: {imsi: "001010000000001"}}
        hlr.last.operation: updateGprsLocation
  - do: send vlr hlr sendIMSI 99910100099
    expect: {result: unknownSubscriber}
  - do: [set hlr map_version=1, attach bob a1]
    expect:
      flow: [vlr -> hlr sendParameters, hlr -> vlr updateLocation result version=1]
  - do: ['set hlr rules="{on: sendParameters, error: unknownSubscriber}"', purge bob, attach bob a1]
    expect: {result: unknownSubscriber}
  - do: restart hlr
    expect:
      state: {hlr.received: 0, hlr.last: none}
