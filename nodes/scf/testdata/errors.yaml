# tshark: skip, since it reads the parameter of an error in CAP and then takes it for one field too many
title: CAP's systemFailure is not MAP's
network: network.yaml
steps:
  - do:
      - attach alice a1
      - 'set alice "camel={scf: peer, phase: 3, default_handling: release}"'
      - 'set peer rules="{on: initialDP, error: systemFailure, parameter: endUserFailure}"'
      - call alice bob
    expect: {result: systemFailure, flow: [peer -> msc1 initialDP error systemFailure]}
  - do: [fault error taskRefused operation=initialDP count=1, call alice bob]
    expect: {result: taskRefused}
  - do: [fault error systemFailure to=scf count=1, send msc1 scf initialDP serviceKey=2]
    expect: {result: systemFailure, value: unavailableResources}
