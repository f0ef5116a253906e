# transport: memory
version: 1
title: "Repair: a call is refused"
variants:
  parties:
    - {from: alice, to: bob, vlr: vlr1}
    - {from: bob, to: carol, vlr: vlr2}
    - {from: carol, to: alice, vlr: vlr3}
  fault:
    - {owner: $to, node: hlr1, by: the operator, bar: "barring=allIC-CallsBarred,ss-AccessBarred", lift: barring=ss-AccessBarred}
    - {owner: $from, node: $vlr, by: the subscriber, bar: call_barring=baoc, lift: call_barring=none}
    - {owner: $to, node: hlr1, by: the subscriber, bar: call_barring=baic, lift: call_barring=none}
    - {owner: $from, node: $vlr, by: the operator, bar: "barring=allOG-CallsBarred,ss-AccessBarred", lift: barring=ss-AccessBarred}
setup:
  - set $from barring=ss-AccessBarred
  - set $to barring=ss-AccessBarred
  - set $owner $bar
  - attach alice a1
  - attach bob b1
  - attach carol c1
steps:
  - say: A customer, $from, complains that calls to $to never get through. Both phones are on.
    task: Make such a call, and watch how far it gets.
    hints:
      - Change nothing yet. First watch what goes wrong.
      - The verb is call. Then comes the caller, and then who is called.
    forbid: [set, fault, send]
    do: call $from $to
    expect:
      result: callBarred
      flow: [$from -> * setup]

  - question: Which node refused the call first?
    answer: $node
    hints:
      - An MSC only passes on what it is told. Whom did it ask last?
      - If no message went on the wire, the refusal came from the MSC's own register.

  - question: In whose subscription is the cause?
    answer: $owner
    hints:
      - A node can apply only the profiles that it holds, and was asked about.
      - The caller's VLR checks the caller. The HLR is asked about the number that was dialled.
    points: 2

  - question: Who has put it there?
    choices: [the operator, the subscriber]
    answer: $by
    hints:
      - There are two kinds of barring. help barring tells them apart.
      - show hlr1.WHO.barring lists the operator's, which need not be of calls, and call_barring the subscriber's own.

  - task: Lift that one barring and no other, and put the call through.
    hints:
      - set changes a key of a subscriber. It replaces the key's whole list, so look at that first.
      - Name what is to stay in the list, or none if nothing is. Then call again.
    forbid: [provision, withdraw, send]
    do: [set $owner $lift, call $from $to]
    expect:
      state: {$from.call.with: $to, hlr1.$from.barring: [ss-AccessBarred], hlr1.$to.barring: [ss-AccessBarred]}
    points: 3
