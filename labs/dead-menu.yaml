# transport: memory
version: 1
title: "Repair: a menu takes no reply"
variants:
  customer: [alice, bob, carol]
  place:
    - {cell: b1, vlr: vlr2}
    - {cell: c1, vlr: vlr3}
  node: [hlr1, $vlr]
setup:
  - attach $customer $cell
  - set $node map_version=1
steps:
  - say: >-
      Dialling *101# opens a menu, in which the reply 1 shows the balance. Since a spare machine was put in
      last night, $customer sees the menu, but cannot reply to it.
    task: Dial the code on that phone, and watch.
    hints:
      - Change nothing yet. First watch what goes wrong.
      - The verb is ussd. Then comes who, and then the code.
    forbid: [set, fault, send]
    do: 'ussd $customer *101#'
    expect:
      flow: ["* -> hlr1 processUnstructuredSS-Data"]

  - question: Which operation carried the code to the application?
    answer: processUnstructuredSS-Data
    hints:
      - It is not the one that the lab ussd shows.
      - Select the last message on the wire with P, and read what it is for.

  - question: Which node is the spare?
    answer: $node
    hints:
      - A node opens a dialogue in the newest version that it has, and falls back if that is refused.
      - Look at your very first attempt. Was a newer version refused, or never proposed?
    points: 2

  - task: Bring that node up to date, and get the balance through the menu.
    hints:
      - show NODE has the key that says how new a node is. Compare it with another's, and set it.
      - A node that has been refused remembers that for a day, so time may have to pass.
      - set NODE map_version=4; perhaps wait 25h; dial the code; then ussd $customer 1.
    forbid: [move, attach, ussd-notify, ussd-request, send]
    do: [set $node map_version=4, wait 25h, 'ussd $customer *101#', ussd $customer 1]
    expect:
      flow: [$vlr -> hlr1 unstructuredSS-Request result]
      state: {$customer.screen: Your balance is 10.00}
    points: 3
