# tshark: gsup.msg_type=16 gsup.ie.iei=4
# tshark: gsup.msg_type=28 gsup.cancel_type=1
# tshark: gsup.msg_type=20 gsup.pdp_context_id=2
# tshark: gsm_old.localValue=2 sccp.calling.digits=99910000032 sccp.calling.ssn=7
title: Cancellation, purge and changes reach the right client
network: network.yaml
steps:
  - do: [gsup east attach alice, gsup data attach alice domain=ps]
  - do: gsup west attach alice
    expect: {flow: [osmo -> east LocationCancellationRequest cancel_type=update cn_domain=cs], never: [cancelLocation], state: {osmo.alice.cs: west}}
  - do: gsup east purge alice
    expect: {never: [purgeMS], state: {osmo.alice.cs: west}}
  - do: gsup north attach alice
    expect:
      flow: [osmo -> hlr1 updateLocation vlr-Number=99910000032, hlr1 -> osmo cancelLocation, osmo -> west LocationCancellationRequest]
      never: [osmo -> north LocationCancellationRequest, osmo -> data LocationCancellationRequest]
  - do: [fault delay 2s operation=cancelLocation count=1, gsup msc1 attach alice]
    expect:
      flow: [osmo -> north LocationCancellationRequest]
      never: [osmo -> osmo-msc1 LocationCancellationRequest]
      state: {osmo.alice.cs: osmo-msc1}
  - do: set alice msisdn=99910100091
    expect: {flow: [osmo -> osmo-msc1 InsertSubscriberDataRequest msisdn=99910100091, osmo -> data InsertSubscriberDataRequest cn_domain=ps]}
  - do: set alice apns=internet
    expect: {flow: [hlr1 -> osmo deleteSubscriberData, osmo -> data DeleteSubscriberDataRequest pdp_context_ids.0=2]}
  - say: A client is told to forget its PDP contexts only when a whole new list lacks one of them.
    do: ["set alice apns=internet,mms", gsup data attach alice domain=ps]
    expect: {never: [osmo -> data InsertSubscriberDataRequest pdp_info_complete=true]}
  - do: [fault drop operation=deleteSubscriberData count=1, after 1ms set alice apns=internet, gsup data attach alice domain=ps]
    expect: {flow: [osmo -> data InsertSubscriberDataRequest pdp_info_complete=true]}
  - do: [attach bob a1, call bob alice]
    expect: {result: facilityNotSupported, flow: [osmo -> hlr1 provideRoamingNumber error facilityNotSupported]}
  - do: "send hlr1 osmo provideSubscriberInfo {imsi: alice, requestedInfo: {locationInformation: true, subscriberState: true}}"
    expect: {flow: [osmo -> hlr1 provideSubscriberInfo result vlr-number=99910000033]}
  - do: gsup data purge alice domain=ps
    expect: {flow: [osmo -> hlr1 purgeMS sgsn-Number=osmo, osmo -> data PurgeMSResult], state: {osmo.alice.ps: null}}
  - do: [restart hlr1, attach alice a1]
    expect: {flow: [hlr1 -> osmo reset, osmo -> osmo-msc1 LocationCancellationRequest], state: {osmo.alice: null}}

  - say: A client that is away hears of a withdrawal when the HLR tries again.
    do: [gsup east attach bob, gsup east disconnect, withdraw bob]
    expect: {state: {osmo.bob.cs: east}}
  - do: [gsup east connect, wait 10m]
    expect: {flow: [osmo -> east LocationCancellationRequest cancel_type=withdraw], state: {osmo.bob: null}}
  - do: [gsup east attach old, restart osmo]
    expect: {state: {osmo.connected: 0, osmo.old.cs: east}}
