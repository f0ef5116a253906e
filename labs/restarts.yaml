version: 1
title: An HLR and a VLR restart
steps:
  - attach alice a1

  - say: >-
      A restarted HLR reloads its records from a backup, which may be old. It sends reset to each
      VLR in them, which then takes no location of that HLR's subscribers as confirmed.
    do: restart hlr1
    expect:
      flow: [hlr1 -> vlr1 reset]
      state: {vlr1.alice.confirmed: false}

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

  - task: Without touching the phone, get Alice back into the VLR.
    hint: Phones report every three hours by themselves. Try wait 4h.
    do: wait 4h
    expect:
      flow: [msc1 -> alice identityRequest, vlr1 -> hlr1 updateLocation]
      state: {vlr1.alice.attached: true}
