# tshark: sccp.calling.ssn=250 sccp.called.ssn=252 gsm_a.bssmap.msgtype=0x2b
# tshark: gsm_a.dtap.msg_ss_type=0x3b gsm_old.localValue=115
# tshark: gsm_a.dtap.msg_ss_type=0x3b gsm_old.localValue=116
title: Positioning through the BSC
network: network.yaml
steps:
  - do: [attach alice a1, attach bob a2, locate alice client=fleet]
    expect:
      flow:
        - msc1 -> bsc1 performLocationRequest
        - bsc1 -> smlc1 performLocationRequest
        - smlc1 -> bsc1 taRequest
        - smlc1 -> bsc1 performLocationResponse
        - bsc1 -> msc1 performLocationResponse
        - msc1 -> bsc1 clearCommand
      never: [msc1 -> smlc1 performLocationRequest]
      value: {method: ta}
  - do: locate-self bob
    expect: {flow: [bob -> msc1 lcsMOLR, bsc2 -> msc1 register, bsc2 -> smlc1 performLocationRequest, msc1 -> bob lcsMOLRResult]}
  - {do: locate-self bob client=fleet, expect: {result: ss-SubscriptionViolation}}
  - do: [set bob privacy.call_unrelated.clients.fleet=verify, consent bob deny, locate bob client=fleet]
    expect: {result: unauthorizedLCSClient, flow: [msc1 -> bsc2 register, bsc2 -> msc1 facility]}
  - do: [consent bob grant, locate bob client=fleet]
  - {do: [fail smlc1, locate alice client=fleet], expect: {result: positionMethodFailure}}
