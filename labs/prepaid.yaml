# transport: memory
version: 1
title: A prepaid call
network:
  plmns:
    home:   {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
  nodes:
    hlr1: {type: hlr, plmn: home, pc: 101, gt: "99910000001"}
    vlr1: {type: vlr, plmn: home, pc: 111, gt: "99910000011"}
    msc1: {type: msc, plmn: home, pc: 112, gt: "99910000012", vlr: vlr1}
    scf1: {type: scf, plmn: home, pc: 171, gt: "99910000071", services: {1: prepaid}, balance: 90s}
  cells:
    a1: {msc: msc1, lac: 100, ci: 1}
  profile: {ki: 465b5ce8b199b49faa5f0a2ee238a6bc, opc: cd63cb71954a9f4e48a5994e37a02baf}
  subscribers:
    - {name: alice, imsi: "001010000000001", msisdn: "99910100001", camel: {scf: scf1, service_key: 1, phase: 2}}
    - {name: bob, imsi: "001010000000002", msisdn: "99910100002"}
steps:
  - say: >-
      Alice pays in advance, and her talk time is kept at scf1, a gsmSCF. Her profile says so: it
      has a CAMEL subscription, which the VLR gets with the rest when she attaches.
    do: [attach alice a1, attach bob a1]
    expect:
      flow: [hlr1 -> vlr1 insertSubscriberData serviceKey=1]
      state: {scf1.alice.balance: 90}

  - say: >-
      When she dials, the MSC holds the call and asks the gsmSCF. That arms the events that it
      wants to hear of, grants some talk time, and lets the call continue.
    do: call alice bob
    expect:
      flow:
        - msc1 -> scf1 initialDP
        - scf1 -> msc1 applyCharging
        - msc1 -> hlr1 sendRoutingInfo
        - msc1 -> scf1 eventReportBCSM eventTypeBCSM=oAnswer

  - question: How many seconds of talk has the gsmSCF granted?
    answer: 60
    hints:
      - Open applyCharging, and find maxCallPeriodDuration.
      - CAP counts talk time in tenths of a second.

  - say: >-
      The MSC keeps the time. When the period is over it reports, and the gsmSCF grants what is
      left. After the next report there is nothing to grant.
    do: wait 2m
    expect:
      flow: [msc1 -> scf1 applyChargingReport, scf1 -> msc1 applyCharging, msc1 -> scf1 applyChargingReport, scf1 -> msc1 releaseCall]
      state: {alice.call: null, scf1.alice.balance: 0}

  - question: Which node decided that the call must end?
    answer: scf1
    hints:
      - The MSC cleared the call, but it knows no balance.
      - Find the last operation before the phones were released, and its sender.

  - task: Alice has bought more credit. Give it to her, and put her through to Bob again.
    hints:
      - Without credit her call is released before the HLR is even asked.
      - The verb is topup. It takes a subscriber and a time, such as 5m.
    forbid: [set, fault, send]
    do: [topup alice 5m, call alice bob]
    expect:
      state: {alice.call.with: bob, scf1.alice.charging: 1}
    points: 2
