version: 1
title: An attach with every byte real
network:
  plmns:
    home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
  nodes:
    hlr1: {type: hlr, pc: 101, gt: "99910000001"}
    vlr1: {type: vlr, pc: 111, gt: "99910000011"}
    msc1: {type: msc, pc: 185, gt: "99910000012"}
    bsc1: {type: bsc, pc: 187, msc: msc1}
  cells:
    a1: {bsc: bsc1, lac: 100, ci: 1, lat: 52.52, lon: 13.40}
  profile: {ki: 465b5ce8b199b49faa5f0a2ee238a6bc, opc: cd63cb71954a9f4e48a5994e37a02baf}
  subscribers:
    - {name: alice, imsi: "001010000000001", msisdn: "99910100001"}
    - {name: bob,   imsi: "001010000000002", msisdn: "99910100002"}
steps:
  - say: >-
      Cell a1 has a base station controller, a BSC, between its phones and the MSC. The BSC first
      resets that A interface. Then it opens an SCCP connection with Alice's own request inside,
      and the VLR asks the HLR for challenges. Open the request to find her IMSI in it.
    do: attach alice a1
    expect:
      flow:
        - bsc1 -> msc1 reset
        - bsc1 -> msc1 locationUpdatingRequest
        - vlr1 -> hlr1 sendAuthenticationInfo
        - msc1 -> bsc1 authenticationRequest
        - bsc1 -> msc1 authenticationResponse
        - msc1 -> bsc1 cipherModeCommand
        - vlr1 -> hlr1 updateLocation
        - msc1 -> bsc1 locationUpdatingAccept
        - msc1 -> bsc1 clearCommand
      state: {hlr1.alice.vlr: vlr1}

  - say: >-
      The RAND in the HLR's answer is the one that went to the phone. The cipher key from that answer
      went only as far as the BSC, since the card works it out by itself.
    question: Which TMSI did the locationUpdatingAccept carry?
    answer: {show: vlr1.alice.tmsi}
    hints:
      - Open the solid arrow of that name, and look for its field identity.
      - The VLR's record of Alice has the same eight hex digits.

  - say: >-
      The connection has been cleared, so the MSC must page Alice to reach her. She answers on a
      new connection, and the key from the attach serves again.
    do: ussd-notify alice Hello
    expect:
      flow: [msc1 -> bsc1 paging, bsc1 -> msc1 pagingResponse, msc1 -> bsc1 cipherModeCommand, msc1 -> bsc1 register]
      never: [msc1 -> bsc1 authenticationRequest]

  - task: Switch Bob on, and have him ask for his own number. See which message is then missing from the start.
    hints:
      - The BSC has been reset already. The code for one's own number is *#100#.
      - The verbs are attach and ussd.
    forbid: [send]
    do: [attach bob a1, 'ussd bob *#100#']
    expect:
      flow: [bsc1 -> msc1 register, vlr1 -> hlr1 processUnstructuredSS-Request]
