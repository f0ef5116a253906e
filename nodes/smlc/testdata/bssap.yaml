version: 1
network: network.yaml
# tshark: sccp.message_type=0x01 sccp.called.ssn=252 gsm_a.bssmap.msgtype=0x2b
# tshark: gsm_bsslap.msg_type=2 gsm_bsslap.ta=0x02
# tshark: gsm_bsslap.msg_type=18
# tshark: gsm_a.bssmap.msgtype=0x2d gsm_a.gad.location_estimate=3
# tshark: gsm_a.bssmap.msgtype=0x3a
# tshark: gsm_a.bssmap.msgtype=0x31
# tshark: sccp.message_type=0x05
steps:
  - do: [attach alice a1, place alice 52.53 13.4, attach lmu1 a1, attach lmu2 a1, attach lmu3 a1, attach lmu4 b1, restart smlc1, locate alice client=fleet]
    expect:
      flow:
        - msc1 -> smlc1 performLocationRequest
        - smlc1 -> msc1 taRequest
        - msc1 -> smlc1 taResponse
        - smlc1 -> msc1 uTDOARequest
        - msc1 -> smlc1 uTDOAResponse
        - smlc1 -> msc1 performLocationResponse
      never: ["* -> * performLocation", "* -> * lcsRegistration", "* -> * lcsReset"]
      value: {method: toa}
  - say: The LMUs stay in service when the protocol changes.
    do: [set smlc1 ls=map-draft, locate alice client=fleet]
    expect: {flow: [smlc1 -> msc2 lcsInformationRequest], value: {method: toa}}
