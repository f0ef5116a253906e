version: 1
title: A call moves to another MSC
steps:
  - do: [attach alice a1, attach bob c1, attach carol a1, call alice bob]

  - say: Between two cells of one MSC, a handover is that MSC's own business.
    do: move alice a2
    expect:
      never: ["* -> *"]
      state: {a2.channels: 1}

  - say: >-
      Cell b1 belongs to msc2. msc1 asks it for a channel and a handover number, sets up a circuit to that
      number, and only then sends Alice over. sendEndSignal says that she has arrived. It gets no answer
      yet: the dialogue stays open as long as the call does.
    do: move alice b1
    expect:
      flow:
        - msc1 -> msc2 prepareHandover
        - msc1 -> msc2 initialAddress
        - msc1 -> alice handoverCommand
        - msc2 -> msc1 processAccessSignalling
        - msc2 -> msc1 sendEndSignal
      never: ["* -> * updateLocation"]
      state: {alice.call.anchor: msc1, alice.call.msc: msc2, msc2.dialogues: 1}
    question: Alice is now in a cell of msc2. Which VLR does the HLR have for her?
    answer: {show: hlr1.alice.vlr}
    hints:
      - Has anybody told the HLR anything during the handover?
      - 3 shows the registers.

  - say: >-
      msc1 stays in charge, as the anchor, and the HLR still has Alice there. So a short message goes
      to msc1, which passes it through the open dialogue.
    do: sms carol alice Hello
    expect:
      flow: [smsc1 -> msc1 mt-ForwardSM, msc1 -> msc2 forwardAccessSignalling, msc2 -> msc1 processAccessSignalling]
      state: {alice.inbox.last: Hello, hlr1.alice.vlr: vlr1}

  - task: Without touching Alice's phone, get the HLR to learn where she is.
    hints:
      - A phone updates its location only when its call is over.
      - A call has two ends.
    forbid:
      [hangup alice, attach alice, gprs-attach alice, detach alice, move alice, coverage alice,
       set, purge, withdraw, restart, fail, load, send]
    do: hangup bob
    expect:
      flow: [msc1 -> msc2 sendEndSignal result, vlr2 -> hlr1 updateLocation]
      state: {hlr1.alice.vlr: vlr2}
    points: 2

  - question: One operation had waited for its result ever since the handover. Which?
    answer: sendEndSignal
    hints:
      - Its result closed the dialogue between the two MSCs.
      - Look for the last message from msc1 to msc2 on the wire.
