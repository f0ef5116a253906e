# tshark: gsm_old.localValue=69 gsm_a.bssmap.msgtype=0x10
# tshark: gsm_old.localValue=69 gsm_a.bssmap.msgtype=0x12
# tshark: gsm_old.localValue=33 gsm_a.bssmap.msgtype=0x17
title: On to a third MSC, within that, and back to the anchor
steps:
  - do: [attach alice b1, attach bob x1, call alice bob, move alice c1]
  - do: move alice a1
    expect:
      flow:
        - msc3 -> msc2 prepareSubsequentHandover targetMSC-Number=99910000012
        - msc2 -> msc1 prepareHandover
        - msc2 -> msc3 prepareSubsequentHandover result
        - msc3 -> alice handoverCommand
        - msc1 -> msc2 sendEndSignal
        - msc2 -> msc3 sendEndSignal result
      never: [msc3 -> msc1 prepareHandover, "* -> * abort"]
      state: {alice.call: {anchor: msc2, msc: msc1}, msc3: {handed_in: 0, dialogues: 0, circuits: 0}, msc2.dialogues: 1}
  - do: move alice a2
    expect:
      flow: [alice -> msc1 handoverComplete, msc1 -> msc2 processAccessSignalling]
      never: ["* -> * prepareSubsequentHandover"]
      state: {a1.channels: 0, a2.channels: 1}
  - do: move alice b1
    expect:
      flow: [msc1 -> msc2 prepareSubsequentHandover, alice -> msc2 handoverComplete, msc2 -> msc1 sendEndSignal result]
      never: ["* -> * prepareHandover"]
      state: {alice.call.msc: msc2, msc1.dialogues: 0, msc2: {dialogues: 0, circuits: 1}}
  - do: hangup bob
    expect: {never: [alice -> msc2 locationUpdatingRequest]}
