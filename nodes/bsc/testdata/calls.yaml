# tshark: gsm_a.dtap.msg_cc_type=0x05 gsm_a.dtap.cld_party_bcd_num=99910100002
# tshark: gsm_a.dtap.msg_cc_type=0x05 gsm_a.dtap.clg_party_bcd_num=99910100001
# tshark: gsm_a.bssmap.msgtype=0x11 gsm_a.bssmap.cell_ci=0x0002
# tshark: gsm_a.bssmap.msgtype=0x20 gsm_a.bssmap.cause=0x0b
title: A call and its handovers on the wire
network: network.yaml
steps:
  - do: [attach alice a1, attach bob c1, call alice bob]
    expect:
      flow:
        - bsc1 -> msc1 setup called=99910100002
        - msc1 -> bsc1 callProceeding
        - msc1 -> bsc1 assignmentRequest
        - bsc1 -> msc1 assignmentComplete
        - msc3 -> bsc3 setup
        - bsc3 -> msc3 callConfirmed
        - bsc3 -> msc3 alerting
        - bsc3 -> msc3 connect
        - msc1 -> bsc1 connect
        - bsc1 -> msc1 connectAcknowledge
      state: {bsc1.channels: 1, alice.call.state: active, bob.call.with: alice}
  - do: move alice a2
    expect:
      flow:
        - bsc1 -> msc1 handoverRequired
        - msc1 -> bsc2 handoverRequest
        - bsc2 -> msc1 handoverRequestAcknowledge
        - msc1 -> bsc1 handoverCommand
        - bsc2 -> msc1 handoverComplete
        - msc1 -> bsc1 clearCommand
      state: {bsc1.channels: 0, bsc2.channels: 1}
  - {do: move alice a3, expect: {result: refused, state: {alice.call.cell: a2}}}
  - {do: [set c1 capacity=1, move alice c1], expect: {result: noRadioResourceAvailable, flow: [bsc3 -> msc3 handoverFailure, msc1 -> bsc2 handoverRequiredReject]}}
  - do: [set c1 capacity=2, set vlr1 authenticate=always, move alice c1, 'ussd alice *#100#']
    expect:
      flow: [msc3 -> bsc3 handoverRequest, msc3 -> msc1 sendEndSignal, msc1 -> msc3 authenticationRequest, msc3 -> msc1 register]
      value: Your number is +99910100001
  - do: locate alice client=fleet
    expect: {flow: [msc3 -> bsc3 performLocationRequest, bsc3 -> smlc1 performLocationRequest], value: {method: ta}}
  - do: hangup alice
    expect:
      flow: [bsc3 -> msc3 disconnect, msc3 -> bsc3 release, bsc3 -> msc3 releaseComplete, vlr3 -> hlr1 updateLocation]
      state: {bsc3.connections: 0, msc1.connections: 0, bob.call: none}
  - say: A phone behind a BSC calls one that is behind none.
    do: [attach bob a3, call alice bob, hangup bob, call bob alice, hangup bob]
