# transport: memory
version: 1
title: "Repair: a customer cannot be called"
variants:
  fault:
    - {who: bob, vlr: vlr2, other: carol, cell: a1, msc: msc1}
    - {who: carol, vlr: vlr3, other: alice, cell: b1, msc: msc2}
    - {who: alice, vlr: vlr1, other: bob, cell: c1, msc: msc3}
    - {who: bob, vlr: vlr2, other: alice, cell: c1, msc: msc3}
    - {who: carol, vlr: vlr3, other: bob, cell: a1, msc: msc1}
    - {who: alice, vlr: vlr1, other: carol, cell: b1, msc: msc2}
setup:
  - attach alice a1
  - attach bob b1
  - attach carol c1
  - set $vlr roaming_numbers=0
  - set $msc handover_numbers=0
steps:
  - say: >-
      The phones of alice, bob and carol are on, and each can make calls. One of the three cannot be called,
      though short messages reach that phone.
    task: Make calls until one fails in that way.
    hints:
      - End each call that gets through, or the next one finds the line busy.
      - The verbs are call and hangup.
    forbid: [set, fault, fail, send]
    do: [hangup $other, call $other $who]
    expect:
      result: systemFailure

  - question: The caller's MSC is told only of a systemFailure. Which error lies behind that?
    answer: noRoamingNumberAvailable
    hints:
      - The HLR had a question of its own to ask before it could answer.
      - The key ! goes back from error to error.

  - question: Which node needs repair?
    answer: $vlr
    hints:
      - It is not the one that reported the failure to the caller.
      - It is the one that sent the first error.
    points: 2

  - task: Repair it, and put a call from $other to $who through.
    hints:
      - show $vlr has what this node lends, and how many it has. help MSRN explains them.
      - set takes a node too. The key has the same name as the field, and its value is a count.
    forbid: [move, attach, set forwarding, send]
    do: [set $vlr roaming_numbers=100, hangup $other, call $other $who]
    expect:
      flow: [$vlr -> hlr1 provideRoamingNumber result]
      state: {$other.call.with: $who}
    points: 2

  - say: The same night's work has left a second fault of this kind.
    task: Keep the call up, and get $who into cell $cell.
    hints:
      - Try it with move, and read the error.
      - An MSC lends numbers too. Repair it as you did the VLR, and move the phone again.
    forbid: [send]
    do: [set $msc handover_numbers=100, move $who $cell]
    expect:
      flow: ["* -> $msc prepareHandover", $msc -> * sendEndSignal]
      state: {$who.call.cell: $cell}
    points: 3
