# transport: memory
version: 1
title: A prepaid roamer whose gsmSCF is out of reach
network:
  plmns:
    home:   {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
    abroad: {mcc: "999", mnc: "70", cc: "990", ndc: "20"}
  nodes:
    hlr1: {type: hlr, plmn: home, pc: 101, gt: "99910000001"}
    vlr1: {type: vlr, plmn: home, pc: 111, gt: "99910000011"}
    msc1: {type: msc, plmn: home, pc: 112, gt: "99910000012", vlr: vlr1}
    scf1: {type: scf, plmn: home, pc: 171, gt: "99910000071", services: {1: prepaid}, balance: 90s}
    vlr9: {type: vlr, plmn: abroad, pc: 2-20-1, gt: "99020000011"}
    msc9: {type: msc, plmn: abroad, pc: 2-20-2, gt: "99020000012", vlr: vlr9}
  cells:
    a1: {msc: msc1, lac: 100, ci: 1}
    x1: {msc: msc9, lac: 900, ci: 1}
  profile: {ki: 465b5ce8b199b49faa5f0a2ee238a6bc, opc: cd63cb71954a9f4e48a5994e37a02baf}
  subscribers:
    - {name: alice, imsi: "001010000000001", msisdn: "99910100001", camel: {scf: scf1, service_key: 1, phase: 2}}
    - {name: bob, imsi: "001010000000002", msisdn: "99910100002"}
steps:
  - say: >-
      Alice is abroad. The foreign MSC knows nothing of her account, so it asks the gsmSCF in her
      home network, as her profile tells it to.
    do: [attach alice x1, attach bob a1, call alice bob, wait 20s, hangup alice]
    expect:
      flow: [msc9 -> scf1 initialDP, msc9 -> scf1 applyChargingReport]
      state: {scf1.alice.balance: 70}

  - say: >-
      Now the gsmSCF falls silent. The MSC waits for instructions until its timer Tssf runs out,
      and then does what the profile has for this case: the default handling.
    do: [fail scf1 silent=true, call alice bob, wait 10m, hangup alice]
    expect:
      flow: [msc9 -> hlr1 sendRoutingInfo]
      never: [applyCharging]

  - question: How many seconds has that call of ten minutes taken from her balance?
    answer: 0
    hints:
      - Who keeps the balance, and did it hear of the call?
      - Compare show scf1.alice.balance with what was left after the first call.

  - question: Which node holds the copy of the default handling that was applied?
    answer: vlr9
    hints:
      - Nobody at home was asked about it during the call.
      - It came with the rest of her profile when she attached abroad.

  - task: >-
      The operator would rather lose such calls than give them away. Change her subscription so,
      and have her try to call Bob while the gsmSCF is still silent.
    hints:
      - The key is camel, and it is set as a whole. Hers has scf scf1, service_key 1 and phase 2.
      - 'Add default_handling: release, as in set alice "camel={scf: scf1, ...}".'
    forbid: [fault, send, recover]
    do: ['set alice "camel={scf: scf1, service_key: 1, phase: 2, default_handling: release}"', call alice bob]
    expect:
      result: timeout
      state: {vlr9.alice.camel.default_handling: release, alice.call: null}
    points: 3
