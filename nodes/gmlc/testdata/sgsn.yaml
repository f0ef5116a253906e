version: 1
network: network.yaml
steps:
  - gprs-attach alice a1
  - do: locate alice client=fleet
    expect:
      flow:
        - hlr1 -> gmlc1 sendRoutingInfoForLCS result networkNode-Number=99910000041 gprsNodeIndicator=true
        - gmlc1 -> sgsn1 provideSubscriberLocation
        - sgsn1 -> alice paging
        - sgsn1 -> smlc1 performLocationRequest
        - smlc1 -> sgsn1 performLocationResponse
      value: {method: ta}
  - {do: locate-self alice, expect: {flow: [alice -> sgsn1 lcsMOLR], value: {method: ta}}}
  - {do: [gprs-attach bob a1, locate bob client=fleet], expect: {result: unauthorizedLCSClient}}
  - say: With both, the MSC is asked first, unless the client prefers the SGSN.
    do: [attach alice a1, locate alice client=fleet]
    expect:
      flow: [hlr1 -> gmlc1 sendRoutingInfoForLCS result networkNode-Number=99910000012 additional-Number.sgsn-Number=99910000041]
      never: [gmlc1 -> sgsn1 provideSubscriberLocation]
  - {do: locate alice client=fleet domain=ps, expect: {never: [gmlc1 -> msc1 provideSubscriberLocation]}}
  - do: [detach alice, locate alice client=fleet]
    expect: {flow: [msc1 -> gmlc1 absentSubscriber, gmlc1 -> sgsn1 provideSubscriberLocation]}
  - do: [fail smlc1, locate alice client=fleet]
    expect: {result: positionMethodFailure, value: {diagnostic: locationProcedureNotCompleted}}
