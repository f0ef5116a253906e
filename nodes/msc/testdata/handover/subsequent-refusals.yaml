# tshark: gsm_old.localValue=69 gsm_a.bssmap.msgtype=0x16 gsm_a.bssmap.cause=0x21
# tshark: gsm_old.localValue=33 gsm_a.bssmap.msgtype=0x16 gsm_a.bssmap.cause=0x0a
title: Subsequent handovers that fail and leave the call where it was
steps:
  - do: [attach alice a1, attach bob a2, call alice bob, move alice b1]
  - do: [set msc3 handover_numbers=0, move alice c1]
    expect: {result: subsequentHandoverFailure, flow: [msc3 -> msc1 noHandoverNumberAvailable, msc1 -> msc2 subsequentHandoverFailure]}
  - do: [set msc3 handover_numbers=9, set c1 capacity=0, move alice c1]
    expect: {result: noRadioResourceAvailable}
  - do: [set c1 capacity=9, move alice c1 mishap=unknown-cell]
    expect: {result: unknownBaseStation}
  - do: move alice c1 mishap=no-show
    expect: {result: timeout, flow: [msc2 -> msc1 processAccessSignalling, msc1 -> msc3 abort], state: {c1.channels: 0}}
  - do: move alice a1 mishap=no-show
    expect: {result: timeout, state: {a1.channels: 0}}
  - do: move alice c1 mishap=target-dies
    expect: {result: timeout}
  - do: move alice c1
    expect: {result: subsequentHandoverFailure, never: ["* -> * reject"]}
  - do: [fail msc3, move alice c1]
    expect: {result: subsequentHandoverFailure}
  - do: [recover msc3, set msc1 neighbours=msc2, move alice c1]
    expect:
      result: unknownMSC
      flow: [msc1 -> msc2 unknownMSC]
      state: {alice.call: {state: active, cell: b1}, msc1.dialogues: 1, msc3.dialogues: 0}
  - do: [set msc1 neighbours=all, move alice c1]
