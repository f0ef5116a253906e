# transport: memory
# tshark: skip, a load makes tens of thousands of frames
version: 1
title: An overloaded HLR, with and without priorities
steps:
  - say: >-
      A crowd makes 45 calls and 5 attaches a second. A call is one dialogue at the HLR and an attach is
      two, so that is 55 a second. The ladder leaves the crowd's messages out.
    do: load start mix=attach=1,call=9 rate=50

  - say: >-
      Now the HLR can serve only 20. Its queue grows, and it begins to ignore new dialogues: first the
      classes that matter least, and then as many calls as it must.
    do: [set hlr1 capacity=20, wait 10s]
    expect:
      state:
        hlr1.overload: {level: 4, classes.calls.shed: "> 200", classes.mobility.shed: 0}

  - say: >-
      An enquiry is of the lowest class. The HLR spends nothing on it, not even a refusal, and the
      sender's timer running out slows the sender too (TS 29.002, 5.1.2).
    do: send vlr1 hlr1 sendIMSI bob timeout=3s
    expect:
      result: timeout
      state: {hlr1.overload.classes.enquiries.shed: 1}
    question: From what it got back, can the VLR tell an overloaded HLR from a dead one?
    answer: "no"
    hints:
      - What did it get back?
      - help timeout says what a timer tells its owner.

  - say: >-
      Mobility is the highest class, since a phone that is not registered can do nothing else. Alice
      waits in the queue twice, and gets through.
    do: attach alice a1
    expect:
      flow: [hlr1 -> vlr1 updateLocation result]

  - say: Every attach of the crowd's has succeeded too, and the HLR was never idle.
    do: load stop
    expect:
      value: {procedures.attach.success: 1, procedures.call.success: "< 0.5", nodes.hlr1.utilisation: "> 0.95"}

  - say: >-
      The same without priorities. Whatever finds the queue full is lost. An attach must be lucky twice,
      and when it is lucky only once, the HLR has worked for nothing.
    do: [set hlr1 priorities=none, "load mix=attach=1,call=9 rate=50 duration=14s"]
    expect:
      value: {procedures.attach.success: "< 0.4"}

  - task: The standard's ranking is only a proposal. Have this HLR put calls before everything else.
    hints:
      - The last step changed the same key of the HLR.
      - Its value is a list of classes, highest first. Those that it leaves out follow in their usual order.
    forbid: [set capacity]
    do: set hlr1 priorities=calls
    expect:
      state: {hlr1.priorities.first: calls}

  - question: Which class would this HLR now give up first?
    answer: {show: hlr1.priorities.last}
    hints:
      - It is the lowest.
      - show hlr1.priorities lists them, highest first.
