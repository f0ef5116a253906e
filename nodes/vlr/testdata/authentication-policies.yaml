title: When a VLR authenticates
network: network-cards.yaml
steps:
  - set h vectors=2
  - set v authenticate=always
  - attach sound c
  - do: move sound d
    expect:
      flow: [m -> sound authenticationRequest]
      never: [v -> h sendAuthenticationInfo]
  - do: move sound c
    expect:
      flow: [v -> h sendAuthenticationInfo, m -> sound authenticationRequest]
  - set v authenticate=never
  - do: attach forged c
    expect:
      never: [v -> h sendAuthenticationInfo]
