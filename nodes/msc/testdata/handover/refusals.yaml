# tshark: gsm_old.localValue=68 gsm_a.bssmap.msgtype=0x16 gsm_a.bssmap.cause=0x21
# tshark: gsm_old.localValue=68 gsm_a.bssmap.msgtype=0x16 gsm_a.bssmap.cause=0x27
title: Handovers that fail and leave the call where it was
steps:
  - attach alice a1
  - do: move alice b1 mishap=no-show
    expect: {result: refused}
  - do: [attach bob c1, call alice bob]
  - do: [set msc2 handover_numbers=0, move alice b1]
    expect: {result: noHandoverNumberAvailable, state: {b1.channels: 0, msc2.dialogues: 0}}
  - do: [set msc2 handover_numbers=1, set b1 capacity=0, move alice b1]
    expect: {result: noRadioResourceAvailable, flow: [msc2 -> msc1 prepareHandover result], state: {msc2.handover_numbers.free: 1}}
  - do: [set b1 capacity=1, move alice b1 mishap=unknown-cell]
    expect: {result: unknownBaseStation}
  - do: move alice b1 mishap=no-show
    expect:
      result: timeout
      flow: [msc1 -> alice handoverCommand, alice -> msc1 handoverFailure, msc1 -> msc2 abort]
      state: {b1.channels: 0, msc2: {circuits: 0, dialogues: 0, handover_numbers: {free: 1}}}
  - do: move alice b1 mishap=target-dies
    expect: {result: timeout, flow: [alice -> msc1 handoverFailure], state: {msc2.state: down, b1.channels: 0}}
  - do: move alice b1
    expect: {result: timeout, never: [msc1 -> alice handoverCommand]}
  - do: [fail msc2, move alice b1]
    expect: {result: unreachable}
  - do: [recover msc2, set msc1 neighbours=msc3, move alice b1]
    expect: {result: unknownMSC}
  - do: [set a2 capacity=0, move alice a2]
    expect: {result: noRadioResourceAvailable}
  - do: [set a2 capacity=1, move alice a2 mishap=no-show]
    expect: {result: timeout, state: {a2.channels: 0}}
  - do: move alice a2 mishap=unknown-cell
    expect: {result: unknownBaseStation, state: {alice.call: {state: active, cell: a1}, msc1: {dialogues: 0, circuits: 1}}}
  - do: [set msc1 neighbours=all, move alice b1]
