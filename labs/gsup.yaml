# tshark: gsup.msg_type=28 gsup.cancel_type=0
version: 1
title: Osmocom's MSCs join the network by GSUP
network:
  plmns:
    home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
  nodes:
    hlr1: {type: hlr, pc: 101, gt: "99910000001"}
    vlr1: {type: vlr, pc: 111, gt: "99910000011"}
    msc1: {type: msc, pc: 112, gt: "99910000012", vlr: vlr1}
    smsc1: {type: smsc, pc: 161, gt: "99910000061"}
    osmo:
      type: gsup
      pc: 131
      gt: "99910000031"
      clients: {east: {}, west: {}}
  cells:
    a1: {msc: msc1, lac: 100, ci: 1}
  profile: {ki: 465b5ce8b199b49faa5f0a2ee238a6bc, opc: cd63cb71954a9f4e48a5994e37a02baf}
  subscribers:
    - {name: alice, imsi: "001010000000001", msisdn: "99910100001"}
    - {name: bob, imsi: "001010000000002", msisdn: "99910100002"}
steps:
  - say: >-
      The MSCs east and west speak no SS7. Each has one TCP connection to the node osmo, on which it
      speaks GSUP, and osmo speaks MAP for it. Alice switches her phone on in the area of east. Watch each
      GSUP request become a MAP operation, and see how little of her profile comes out at the other side.
    do: gsup east attach alice
    expect:
      flow:
        - east -> osmo UpdateLocationRequest
        - osmo -> hlr1 updateLocation
        - osmo -> east InsertSubscriberDataRequest msisdn=alice
      state: {hlr1.alice.vlr: osmo}

  - say: Alice moves to the area of west, and east is told to forget her.
    do: gsup west attach alice
    expect:
      flow: [osmo -> east LocationCancellationRequest]
      never: [cancelLocation]
    question: Why has the HLR sent no cancelLocation?
    choices: [Both MSCs have the same number, GSUP has no cancellation, The HLR has lost her old location]
    answer: Both MSCs have the same number
    hints:
      - Compare the vlr-Number in the two location updates.
      - The HLR cancels a location only when the subscriber turns up somewhere else.

  - say: >-
      Bob is on an ordinary MSC, and calls Alice. The HLR needs a roaming number for that, and GSUP has no
      message to ask for one.
    do: [attach bob a1, call bob alice]
    expect:
      result: facilityNotSupported
      flow: [osmo -> hlr1 provideRoamingNumber error facilityNotSupported]

  - say: A short message needs no roaming number. But the memory of Alice's phone is full.
    do: [gsup west memory alice full, sms bob alice "Call me"]
    expect:
      flow: [west -> osmo MTForwardSMError memoryFull]
      state: {smsc1.stored: 1}

  - task: Get Bob's message to Alice's phone, where it is now.
    hints:
      - The service centre waits until the HLR says that the phone has room again.
      - The phone tells its MSC so. See what else the action memory of the command gsup takes.
    forbid: [send]
    do: gsup west memory alice free
    expect:
      flow: [west -> osmo ReadyForSMRequest, west -> osmo MTForwardSMResult]
    points: 2
