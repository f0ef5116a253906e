# tshark: smpp.command_id=0x00000005 smpp.receipted_message_id=1 smpp.message_state=2
version: 1
title: A shop sends short messages by SMPP
network:
  plmns:
    home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
  nodes:
    hlr1: {type: hlr, pc: 101, gt: "99910000001"}
    vlr1: {type: vlr, pc: 111, gt: "99910000011"}
    msc1: {type: msc, pc: 112, gt: "99910000012", vlr: vlr1}
    smsc1:
      type: smsc
      pc: 161
      gt: "99910000061"
      smpp:
        accounts:
          shop: {password: letmein, numbers: ["1234"]}
  cells:
    a1: {msc: msc1, lac: 100, ci: 1}
  profile: {ki: 465b5ce8b199b49faa5f0a2ee238a6bc, opc: cd63cb71954a9f4e48a5994e37a02baf}
  subscribers:
    - {name: alice, imsi: "001010000000001", msisdn: "99910100001"}
    - {name: bob, imsi: "001010000000002", msisdn: "99910100002"}
steps:
  - say: >-
      A shop has no phone and speaks no SS7. It has an account at the service centre, and a TCP
      connection on which it speaks SMPP. It starts by binding, here as a transceiver, which may
      both send and receive.
    do: [attach alice a1, smpp shop bind]
    expect:
      flow: [shop -> smsc1 bind_transceiver, smsc1 -> shop bind_transceiver_resp]

  - say: >-
      The shop submits a message and asks for a receipt. The centre answers at once with a message_id,
      and then delivers the message by MAP like any other. The receipt comes as a deliver_sm of its own.
    do: smpp shop submit alice "Your parcel is here" receipt=true
    expect:
      flow:
        - smsc1 -> shop submit_sm_resp message_id=1
        - smsc1 -> msc1 mt-ForwardSM
        - smsc1 -> shop deliver_sm receipted_message_id=1 message_state=DELIVERED
      state: {alice.inbox.last: Your parcel is here}

  - say: The number 1234 belongs to the account, so the centre hands Alice's reply to the shop and asks no HLR.
    do: sms alice 1234 "Coming"
    expect:
      flow: [msc1 -> smsc1 mo-ForwardSM, smsc1 -> shop deliver_sm text=Coming]
      never: [sendRoutingInfoForSM]

  - say: Bob's phone is switched off. The shop writes to him too, and the centre's answer is as good as before.
    do: smpp shop submit bob "Your parcel is here" receipt=true
    expect:
      flow: [smsc1 -> shop submit_sm_resp message_id=2]
      never: [deliver_sm]
    question: What does a submit_sm_resp with the status ESME_ROK tell the shop?
    choices: [The centre has stored the message, The phone has the message, The number belongs to a subscriber]
    answer: The centre has stored the message
    hints:
      - Compare the time of the response with that of sendRoutingInfoForSM.
      - Try smpp shop query 2.

  - task: Get the shop its receipt for the message to Bob.
    hints:
      - A receipt reports a final state, and this message has not reached one.
      - The HLR alerts the centre when Bob's phone is switched on.
    forbid: [send]
    do: attach bob a1
    expect:
      flow: [smsc1 -> shop deliver_sm receipted_message_id=2 message_state=DELIVERED]
    points: 2
