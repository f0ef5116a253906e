# transport: memory
# tshark: skip, a load makes thousands of frames
version: 1
title: A registration storm after an outage
steps:
  - say: The HLR is down, and in five seconds 2,000 phones try to attach. Each will try again 15 seconds later.
    do: [set hlr1 capacity=60, fail hlr1, load start rate=400 arrivals=even, wait 5s, load set rate=0]
    expect:
      state: {load.procedures.attach.failed.unreachable: "> 1900"}

  - say: >-
      The HLR is back, and they all come at once. There is no lower class to give up, so it sheds
      mobility itself and sends SCON. The MSCs then turn phones away with cause 22, congestion, which
      costs the HLR nothing.
    do: [recover hlr1, wait 20s]
    expect:
      state:
        hlr1.overload: {classes.mobility.shed: "> 0", held_back: "> 500"}
        hlr1.registered: "> 100, < 400"
    question: How many of the 2,000 phones has the HLR registered so far?
    answer: {show: hlr1.registered}
    hints:
      - The HLR counts them.
      - show hlr1 has the number.

  - say: >-
      More waves follow. After its fourth attempt a phone waits for twelve minutes, so the HLR is
      idle while phones are still without service.
    do: wait 2m
    expect:
      state: {hlr1.overload.level: 0, hlr1.registered: "< 2000"}

  - task: Get the rest of the phones registered, without touching them or the HLR.
    hints:
      - Each phone has a timer running.
      - Let an hour pass.
    forbid: [attach, set, restart, load start, load set]
    do: wait 1h
    expect:
      state: {hlr1.registered: ">= 2000"}
    points: 2

  - say: The report counts each phone's first attempt, and none of those succeeded.
    do: load stop
    question: What brought the storm to an end?
    choices: [The HLR got faster, The phones spread out their attempts, The phones gave up for good]
    answer: The phones spread out their attempts
    hints:
      - Look at the HLR's capacity, and at how many it has registered.
      - Step 3 says what a phone does after its fourth attempt.
