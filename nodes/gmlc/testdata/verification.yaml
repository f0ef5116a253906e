version: 1
network: network.yaml
steps:
  - attach bob a1
  - set bob privacy.call_unrelated.clients.fleet=verify privacy.call_unrelated.clients.taxi=verify-or-allow
  - say: The user does not answer.
    do: locate bob client=fleet
    expect: {result: unauthorizedLCSClient, flow: [msc1 -> bob lcsLocationNotification], state: {smlc1.positionings.ta: 0}}
  - locate bob client=taxi
  - consent bob deny
  - {do: locate bob client=taxi, expect: {result: unauthorizedLCSClient, flow: [bob -> msc1 lcsLocationNotificationResult]}}
  - {do: locate bob client=taxi type=last-known, expect: {result: unauthorizedLCSClient}}
  - consent bob grant
  - locate bob client=fleet
  - consent bob grant codeword=Grüße
  - {do: locate bob client=fleet, expect: {result: unauthorizedLCSClient}}
  - {do: locate bob client=fleet codeword=Gruss, expect: {result: unauthorizedLCSClient}}
  - locate bob client=fleet codeword=Grüße
