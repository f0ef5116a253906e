# tshark: e212.imsi=001010000000001 gsm_old.localValue=23
# tshark: gsm_map.apn_str=internet
title: GPRS attach, routing area updates, detach and purge
network: network-two.yaml
steps:
  - do: gprs-attach alice e1
    expect:
      flow:
        - alice -> east attachRequest
        - east -> hlr sendAuthenticationInfo requestingNodeType=sgsn
        - east -> hlr updateGprsLocation sgsn-Number=99910000002
        - hlr -> east insertSubscriberData
        - alice -> east attachComplete
      state: {hlr.alice.sgsn: east, hlr.alice.vlr: none, east.alice.apns: [internet], alice.gprs.state: attached, alice.state: "off"}
  - do: move alice e2
    expect:
      never: [alice -> east *]
  - do: move alice e3
    expect:
      flow: [alice -> east routingAreaUpdateRequest]
      never: ["* -> hlr *"]
  - do: move alice w1
    expect:
      flow: [west -> alice identityRequest, west -> hlr updateGprsLocation, hlr -> east cancelLocation]
      state: {east.alice: none, hlr.alice.sgsn: west}
  - do: [restart west, wait 181m]
    expect:
      flow: [west -> hlr updateGprsLocation]
      state: {west.alice.attached: true}
  - do: gprs-detach alice
    expect:
      flow: [alice -> west detachRequest]
      state: {west.alice.attached: false}
  - do: purge alice
    expect:
      flow: [west -> hlr purgeMS sgsn-Number=99910000003, hlr -> west purgeMS result freezeP-TMSI=true]
      state: {hlr.alice.gprs.purged: true, hlr.alice.purged: false}
  - do: attach alice e1
    expect: {result: unreachable}
