version: 1
title: An HLR and a VLR restart
steps:
  - do: [attach alice a1, attach bob b1]

  - say: >-
      A restarted HLR reloads its records from a backup, which may be old. It sends reset to each
      VLR in them, which then takes no location of that HLR's subscribers as confirmed.
    do: restart hlr1
    expect:
      flow: [hlr1 -> vlr1 reset]
      state: {vlr1.alice.confirmed: false}
    question: This network has four VLRs. How many of them were sent a reset?
    answer: [2, two]
    hints:
      - Count them on the ladder.
      - The HLR knows only of those where it has a subscriber.

  - say: >-
      Nobody is paged for that. The HLR learns each location when the phone is next heard, even in an
      update that it would otherwise never see.
    do: move alice a2
    expect:
      flow: [vlr1 -> hlr1 updateLocation]
      state: {hlr1.alice.confirmed: true}

  - say: A VLR has no backup. After a restart it is empty, and neither the HLR nor the phone knows.
    do: restart vlr1
    expect:
      state: {vlr1.alice: none, hlr1.alice.vlr: vlr1, alice.state: attached}

  - task: Get Alice back into the VLR. Nobody may touch her phone, or try to reach it.
    hints:
      - An idle phone does one thing without being asked. help location update says when.
      - Here that happens every three hours, and there is a command that lets time pass.
    forbid:
      [attach alice, detach alice, move alice, coverage alice, call alice, sms alice, ussd alice, ussd-notify alice,
       ussd-request alice, emergency alice, locate alice, locate-self alice, memory alice, gprs-attach alice, set, load, send]
    do: wait 4h
    expect:
      flow: [msc1 -> alice identityRequest, vlr1 -> hlr1 updateLocation]
      state: {vlr1.alice.attached: true}
    points: 2

  - say: Now the same happens to Bob's VLR. This time there is no need to wait.
    do: [attach carol c1, restart vlr2]
    expect:
      state: {vlr2.bob: none}

  - task: Without touching Bob's phone, make his VLR ask the HLR for his data.
    hints:
      - The HLR still believes that he is there. What would make it ask that VLR for something?
      - A VLR that is asked for a roaming number for a stranger goes and finds out. Carol's phone is on.
    forbid: [attach bob, gprs-attach bob, detach bob, move bob, coverage bob, load, send]
    do: call carol bob
    expect:
      flow: [vlr2 -> hlr1 restoreData]
      state: {vlr2.bob.attached: true}
    question: Which operation did the VLR use for that?
    answer: restoreData
    points: 2
