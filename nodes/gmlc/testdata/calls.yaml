version: 1
network: network.yaml
# tshark: gsm_old.localValue=34 gsm_a.bssmap.msgtype=0x2b
# tshark: gsm_old.localValue=33 gsm_a.bssmap.msgtype=0x2d
steps:
  - do: [attach alice a1, attach bob a1, attach carol a1, set bob privacy=call_related]
  - say: Carol answers the taxi firm's number. A call from it does not count, nor one to somebody else.
    do: [call carol bob, locate bob client=taxi]
    expect: {result: unauthorizedLCSClient, value: {diagnostic: callToClientNotSetup}}
  - {do: [hangup bob, call bob alice, locate bob client=taxi], expect: {result: unauthorizedLCSClient}}
  - do: [hangup bob, call bob carol]
  - {do: locate bob client=taxi, expect: {never: [msc1 -> bob paging], value: {method: ta}}}
  - {do: locate bob client=fleet, expect: {result: unauthorizedLCSClient}}
  - do: [set bob privacy.call_related.clients.taxi=deny, locate bob client=taxi]
    expect: {result: unauthorizedLCSClient, value: {diagnostic: unauthorizedCallSessionRelatedExternalClient}}

  - say: After a handover the anchor is still asked, and it asks the MSC that has the phone.
    do: [set bob privacy.call_related.others=verify, consent bob grant, move bob b1, locate bob client=taxi]
    expect:
      flow:
        - gmlc1 -> msc1 provideSubscriberLocation
        - msc2 -> bob lcsLocationNotification
        - msc1 -> msc2 forwardAccessSignalling
        - msc2 -> smlc1 performLocationRequest
        - msc2 -> msc1 processAccessSignalling
        - msc1 -> gmlc1 provideSubscriberLocation result
      value: {method: ta, lon: "> 13.439, < 13.441", error: "< 1001"}
  - {do: locate-self bob, expect: {flow: [msc2 -> smlc1 performLocationRequest], value: {method: ta}}}
  - {do: [fail smlc1, locate bob client=taxi], expect: {result: positionMethodFailure}}
  - {do: [recover smlc1, wait 1m, move bob a2, locate bob client=taxi], expect: {flow: [msc1 -> smlc1 performLocationRequest], value: {error: "< 700"}}}
  - {do: [hangup bob, locate bob client=taxi], expect: {result: unauthorizedLCSClient}}
