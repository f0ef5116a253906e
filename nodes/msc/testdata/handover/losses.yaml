# tshark: gsm_old.localValue=33 gsm_a.bssmap.msgtype=0x22
title: Failures that release the call
steps:
  - do: [attach alice a1, attach bob c1, call alice bob]
  - do: move alice b1 mishap=hangup
    expect:
      result: aborted
      flow: [msc2 -> msc1 prepareHandover result, alice -> msc1 disconnect, msc1 -> msc2 abort, msc1 -> alice release]
      state: {alice: {call: none, cell: a1}, bob.call: none, b1.channels: 0, msc2.handover_numbers.used: 0}
  - do: [call alice bob, move alice b1 mishap=lost]
    expect: {result: timeout, flow: [msc1 -> msc2 abort], state: {alice.call: none, bob.call: none, b1.channels: 0}}
  - do: [call alice bob, move alice b1, move alice x1 mishap=hangup]
    expect: {result: aborted, flow: [msc1 -> msc9 abort, msc1 -> msc2 sendEndSignal result], state: {bob.call: none, x1.channels: 0}}
  - do: [move alice a1, call alice bob, move alice b1, move alice x1 mishap=lost]
    expect: {result: timeout, state: {bob.call: none, x1.channels: 0}}
  - do: [move alice a1, call alice bob, move alice b1, coverage alice off]
    expect: {flow: [msc2 -> msc1 processAccessSignalling, msc1 -> msc2 sendEndSignal result], state: {bob.call: none}}
  - do: coverage alice on
    expect: {state: {hlr1.alice.vlr: vlr2}}
  - do: [call alice bob, move alice a1, detach alice]
    expect: {never: ["* -> * updateLocation"], state: {vlr2.alice.attached: false, bob.call: none, a1.channels: 0}}
  - say: The MSC that has the phone dies.
    do: [attach alice a1, call alice bob, move alice b1, fail msc2 silent=true]
    expect: {state: {alice.call: none, bob.call: none, msc1.dialogues: 0}}
  - say: The anchor dies.
    do: [recover msc2, move alice a1, call alice bob, move alice b1, fail msc1]
    expect: {flow: [msc2 -> * abort], state: {alice.call: none, bob.call: none, msc2.dialogues: 0, hlr1.alice.vlr: vlr2}}
  - say: The anchor dies as the phone returns to it.
    do: [recover msc1, call alice bob, move alice a1, move alice b1 mishap=target-dies]
    expect: {result: aborted, state: {alice.call: none, bob.call: none}}
  - say: With no signalling between the MSCs, the circuit's release is enough.
    do: [recover msc2, attach alice a1, call alice bob, move alice b1, fail stp-home, hangup alice]
    expect: {state: {alice.call: none, bob.call: none, msc1.dialogues: 0, msc2.dialogues: 0}}
