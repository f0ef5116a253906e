# transport: memory
version: 1
title: A link is lost, loudly and silently
steps:
  - attach alice a1

  - say: >-
      The link between vlr2 and its STP is cut. The signalling network knows, so the VLR's request comes
      back at once, and Bob's phone is told to try later.
    do: [fault cut vlr2, attach bob b1]
    expect:
      result: unreachable
      state: {bob.state: rejected, bob.cause: 17}

  - say: The link is mended. Nobody tells the phone, which tries again by itself after 15 seconds.
    do: [fault clear, wait 20s]
    expect:
      flow: [vlr2 -> hlr1 updateLocation]
      state: {bob.state: attached}

  - say: >-
      A silent loss is worse, because only a timer finds it. Alice moves, and the cancelLocation for her
      old VLR vanishes. She has service all the same, but two VLRs now hold her.
    do: [fault drop to=vlr1 operation=cancelLocation count=1, move alice b1]
    expect:
      state: {hlr1.alice.vlr: vlr2, vlr1.subscribers: 1}
    question: A call for Alice comes in now. Which VLR is asked for a roaming number?
    answer: {show: hlr1.alice.vlr}
    hints:
      - It is the HLR that asks.
      - 3 shows what the HLR has for her.

  - say: The HLR has had no answer, and a minute later it tells the old VLR again.
    do: wait 2m
    expect:
      flow: [hlr1 -> vlr1 cancelLocation]
      state: {vlr1.alice: none}

  - say: >-
      When the answer is what is lost, the sender cannot tell whether the work was done. Here the centre
      has Alice's message, and her phone sends it again, marked as a repetition. Bob gets it once.
    do: [fault drop operation=mo-ForwardSM message=answer count=1, sms alice bob hello]
    expect:
      flow: [msc2 -> smsc1 mo-ForwardSM, msc2 -> smsc1 mo-ForwardSM]
      state: {bob.inbox.count: 1}

  - task: Cut the two countries apart, and then have Bob move abroad, to x1.
    hints:
      - All that passes between them passes their two STPs. 2 lists the nodes.
      - fault cut takes two nodes with a comma between them.
    forbid: [fail, coverage, route set, route remove, send]
    do: ["fault cut stp-home,stp-abroad", move bob x1]
    expect:
      result: unreachable
      state: {hlr1.bob.vlr: vlr2, bob.cell: x1}
    points: 2

  - task: Mend the link, and get Bob registered abroad without touching his phone.
    hints:
      - Step 3 did the same for another link.
      - His phone tries again by itself, if you give it the time. After four attempts it pauses for hours.
    forbid: [attach bob, detach bob, coverage bob, load, send]
    do: [fault clear, wait 20s]
    expect:
      state: {hlr1.bob.vlr: vlr9}
