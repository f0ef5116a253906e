# transport: memory
# tshark: skip, a load makes thousands of frames
version: 1
title: "Repair: no service in the busy hour"
variants:
  who: [alice, bob]
  fault:
    - {class: supplementary, mix: ussd}
    - {class: calls, mix: call}
    - {class: location, mix: locate}
setup:
  - load start mix=$mix rate=8 arrivals=even
  - set hlr1 capacity=3 priorities=$class
  - wait 5s
steps:
  - say: >-
      It is the busy hour, and a crowd is using the network. Phones that were on already are served, but
      those that are switched on now find no service. The ladder leaves the crowd's messages out.
    task: See it for yourself. Switch $who on in cell a1.
    hints:
      - Change nothing yet. First watch what goes wrong.
      - The verb is attach. Then comes who, and then the cell.
    forbid: [set, load, restart, fault, fail, send]
    do: attach $who a1
    expect:
      result: timeout
      flow: [$who -> msc1 locationUpdatingRequest]

  - question: Why did the VLR get no answer?
    choices: [The HLR is down, The request went to the wrong node, The HLR ignored it on purpose, The answer was lost]
    answer: The HLR ignored it on purpose
    hints:
      - The key ! goes back through the notes of what went wrong.
      - 2 shows what each node is doing.

  - question: Which class of work does the HLR serve in its place?
    choices: [calls, sms, location, supplementary, enquiries]
    answer: $class
    hints:
      - Esc drops the ladder's filter, and shows what the crowd asks for.
      - show hlr1.overload counts what each class had admitted and shed.
    points: 2

  - say: There is no money for a larger HLR, and the crowd stays. Any change takes some seconds to work through the queue.
    task: Get $who attached, in a way that lets other phones attach too.
    hints:
      - An overloaded node chooses what to serve. Compare show hlr1.priorities with what the lab overload says.
      - Set the key to default, or put mobility first. Then wait a little, and try again.
    forbid: [set capacity, load, restart, fault, fail, send]
    do: [set hlr1 priorities=default, wait 5s, attach $who a1]
    expect:
      state: {$who.state: attached, hlr1.priorities.first: mobility}
    points: 3

  - say: The busy hour ends. Part of the crowd's work was shed all along, as it must be, but nobody was kept off the network.
    do: load stop
