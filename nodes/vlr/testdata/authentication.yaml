# tshark: e212.imsi=310026000000002 gsm_old.localValue=15
title: Authentication
network: network-cards.yaml
steps:
  - do: attach forged c
    expect:
      result: illegalSubscriber
      flow:
        - forged -> m authenticationFailure
        - m -> forged authenticationReject
        - v -> h authenticationFailureReport failureCause=wrongNetworkSignature accessType=locationUpdating
      never: [v -> h updateLocation]
      state: {v.forged: none, h.forged.authentication_failures: 1, h.forged.vlr: none}
  - say: A rejected card stays silent.
    do: move forged d
    expect:
      result: refused
      never: [forged -> m locationUpdatingRequest]

  - do: attach gsm c
    expect:
      flow: [h -> v sendAuthenticationInfo result authenticationSetList.tripletList.count=5]
  - do: attach forged-gsm c
    expect:
      result: illegalSubscriber
      flow: [v -> h authenticationFailureReport failureCause=wrongUserResponse]

  - do: attach ahead c
    expect:
      flow:
        - ahead -> m authenticationFailure
        - v -> h sendAuthenticationInfo re-synchronisationInfo.auts="!= 00"
        - ahead -> m authenticationResponse
      state: {h.ahead.sqn: "> 320000"}

  - say: With a new key in the HLR the VLR's old vectors must go.
    do: [attach sound c, set sound ki=ffffffffffffffffffffffffffffffff]
    expect:
      flow: [h -> v cancelLocation]
  - do: attach sound c
    expect: {result: illegalSubscriber}
  - do: [set sound ki=000102030405060708090a0b0c0d0e0f, attach sound c]
