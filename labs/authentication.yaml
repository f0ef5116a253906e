version: 1
title: Authentication, and a wrong key
steps:
  - say: >-
      The SIM and the HLR share a key that never travels. The HLR makes vectors from it: a random
      challenge, the response to expect, and a token that proves the network to the SIM.
    do: attach alice a1
    expect:
      flow:
        - hlr1 -> vlr1 sendAuthenticationInfo result
        - msc1 -> alice authenticationRequest
        - alice -> msc1 authenticationResponse

  - say: >-
      Here the operator types Bob's key wrongly into the HLR. His SIM finds that the network's token
      does not fit, and refuses to answer. The VLR reports that, and never registers him.
    do: [set bob ki=00112233445566778899aabbccddeeff, attach bob a1]
    expect:
      result: illegalSubscriber
      flow:
        - bob -> msc1 authenticationFailure
        - vlr1 -> hlr1 authenticationFailureReport
      never: [vlr1 -> hlr1 updateLocation]
    question: Which operation tells the HLR of the failure?
    answer: authenticationFailureReport
    hints:
      - It is the last thing that the VLR invokes.
      - P selects the previous message on the wire.

  - say: >-
      Each token has a sequence number, so that a recorded one is useless. When the HLR's counter
      falls behind, as after a restore from an old backup, the SIM sends its own in secret, and the
      HLR catches up.
    do: [set alice sqn=100000, purge alice, attach alice a1, set alice sqn=1, purge alice, attach alice a1]
    expect:
      flow:
        - alice -> msc1 authenticationFailure
        - vlr1 -> hlr1 sendAuthenticationInfo
        - alice -> msc1 authenticationResponse
      state: {hlr1.alice.sqn: "> 100000"}

  - task: Bob's card holds the key 465b5ce8b199b49faa5f0a2ee238a6bc. Get him attached, and properly authenticated.
    hints:
      - The card cannot be changed, so the HLR's copy must be. Step 2 shows how it was spoilt.
      - A rejected phone stays silent until it is switched on again.
      - set bob ki=..., and then attach him.
    forbid: [set authenticate, provision, send]
    do: [set bob ki=465b5ce8b199b49faa5f0a2ee238a6bc, attach bob a1]
    expect:
      flow: [bob -> * authenticationResponse]
      state: {bob.state: attached}
    points: 2

  - question: Which of these never leaves the HLR?
    choices: [the challenge, the expected response, the session keys, the subscriber's key]
    answer: the subscriber's key
    hints:
      - Open the result of sendAuthenticationInfo with →, and see what the VLR is given.
      - help quintuplet lists what a vector holds.
