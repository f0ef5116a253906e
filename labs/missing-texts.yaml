# transport: memory
version: 1
title: "Repair: short messages do not arrive"
variants:
  parties:
    - {from: alice, to: bob, msc: msc2}
    - {from: bob, to: carol, msc: msc3}
    - {from: carol, to: alice, msc: msc1}
  fault:
    - {node: $msc, operation: mt-ForwardSM, result: ok, keeper: the service centre}
    - {node: hlr1, operation: sendRoutingInfoForSM, result: ok, keeper: the service centre}
    - {node: smsc1, operation: mo-ForwardSM, result: timeout, keeper: nobody}
setup:
  - attach alice a1
  - attach bob b1
  - attach carol c1
  - fail $node silent=true
steps:
  - say: A customer, $from, complains that short messages to $to do not arrive. Both phones are on.
    task: Send such a message, and watch how far it gets.
    hints:
      - Change nothing yet. First watch what goes wrong.
      - The verb is sms. Then come the sender, the recipient and a text.
    forbid: [recover, restart, set, fault, fail, send]
    do: sms $from $to Hello
    expect:
      result: $result
      flow: [$from -> * rpData, "* -> $node $operation"]

  - question: Which operation was never answered?
    answer: $operation
    hints:
      - Pair each invoke on the ladder with its result.
      - A sound delivery has three, to the centre, to the HLR and to the recipient's MSC.

  - question: Which node has stopped working?
    answer: $node
    hints:
      - A node that is dead sends no error. Its peers only hear nothing.
      - It is the one that the unanswered operation was for.
    points: 2

  - question: Who in the network has your message now?
    choices: [the service centre, the HLR, the recipient's MSC, nobody]
    answer: $keeper
    hints:
      - A message is safe once mo-ForwardSM has its result.
      - show smsc1 counts what the centre has stored.

  - task: Bring the node back, and see a message from $from arrive at $to.
    hints:
      - help lists the operator's commands. One is the opposite of fail.
      - A message that is stored goes out at the centre's next retry, so let time pass. One that is not must be sent again.
    forbid: [move, attach, gprs-attach, route set, send]
    do: [recover $node, wait 30m, sms $from $to Again]
    expect:
      state: {$to.inbox.count: ">= 1", $node.state: up}
    points: 3
