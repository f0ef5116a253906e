version: 1
title: On to a third MSC, and back to the anchor
steps:
  - do: [attach alice a1, attach bob a2, call alice bob, move alice b1]

  - say: >-
      Alice's call began at msc1 and is now at msc2, which may not pass it on by itself. It asks the anchor,
      and the anchor asks msc3. But msc3 has no handover number, so the call stays where it is.
    do: [set msc3 handover_numbers=0, move alice c1]
    expect:
      result: subsequentHandoverFailure
      flow:
        - msc2 -> msc1 prepareSubsequentHandover
        - msc3 -> msc1 noHandoverNumberAvailable
        - msc1 -> msc2 subsequentHandoverFailure
      state: {alice.call.cell: b1}
    question: msc2 hears only that the handover has failed. Which error did the anchor itself get?
    answer: noHandoverNumberAvailable
    hints:
      - The ladder has two errors, marked !.
      - Read the one that comes from msc3.

  - say: >-
      Now msc3 is ready, but the phone does not find the new channel and returns to the old one. msc2
      reports that, and the anchor has msc3 give everything back.
    do: [set msc3 handover_numbers=10, move alice c1 mishap=no-show]
    expect:
      result: timeout
      flow: [alice -> msc2 handoverFailure, msc2 -> msc1 processAccessSignalling, msc1 -> msc3 abort]
      state: {alice.call.cell: b1, c1.channels: 0}

  - say: The third attempt works. The anchor answers msc2's sendEndSignal, so a call never runs through more than two MSCs.
    do: move alice c1
    expect:
      flow: [msc1 -> msc3 prepareHandover, msc3 -> msc1 sendEndSignal, msc1 -> msc2 sendEndSignal result]
      state: {alice.call.msc: msc3, msc2.dialogues: 0}

  - task: Keep the call up, and leave msc1 with no open dialogue.
    hints:
      - The dialogue is there only because Alice is in another MSC's cell.
      - show cells says which cells are the anchor's own.
    forbid: [hangup, send]
    do: move alice a1
    expect:
      flow: [msc3 -> msc1 prepareSubsequentHandover, msc1 -> msc3 sendEndSignal result]
      state: {alice.call.state: active, msc1.dialogues: 0}
    points: 2

  - question: Did that last handover need a handover number?
    answer: "no"
    hints:
      - Such a number serves to set up a circuit. Look for an initialAddress.
      - Where does the circuit to Bob begin?
