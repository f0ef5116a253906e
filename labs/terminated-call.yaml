version: 1
title: A call finds its way, and is forwarded
steps:
  - do: [attach alice a1, attach bob b1, attach carol c1]

  - say: >-
      Bob's number says who he is, not where. Alice's MSC asks his HLR, which borrows a roaming number
      from his VLR. That number leads the circuit to the right MSC, and is free again when it gets there.
    do: call alice bob
    expect:
      flow:
        - msc1 -> hlr1 sendRoutingInfo
        - hlr1 -> vlr2 provideRoamingNumber
        - msc1 -> msc2 initialAddress
        - msc2 -> bob paging
        - msc2 -> msc1 answer
      state: {alice.call.with: bob, vlr2.roaming_numbers.used: 0}
    question: Which number did the VLR lend?
    answer: {show: vlr2.roaming_numbers.first}
    hints:
      - It travels in two results, from the VLR to the HLR and on to Alice's MSC.
      - Select the result of provideRoamingNumber with P, and open it with →.

  - say: The HLR does not know who is talking. Only Bob's own MSC finds out that he is busy.
    do: call carol bob
    expect:
      result: busySubscriber
      flow: [hlr1 -> msc3 sendRoutingInfo result, msc2 -> msc3 release]

  - say: The end of a call needs no MAP at all. ISUP releases the circuit.
    do: hangup alice
    expect:
      never: ["* -> *"]
      state: {bob.call: none}

  - say: >-
      The operator forwards all of Bob's calls to Carol: cfu is call forwarding, unconditional. The HLR now
      answers with her number, and his VLR is never asked.
    do: [set bob forwarding.cfu=99910100003, call alice bob]
    expect:
      flow: [msc1 -> hlr1 sendRoutingInfo, msc1 -> hlr1 sendRoutingInfo numberOfForwarding=1]
      never: [hlr1 -> vlr2 provideRoamingNumber]
      state: {alice.call.with: carol}

  - say: That call ends, and the forwarding is taken away again.
    do: [hangup carol, set bob forwarding=none]

  - say: >-
      A VLR that has restarted has never heard of Bob. It lends a number all the same, fetches his data
      from the HLR, and has its MSC search every cell.
    do: [restart vlr2, call alice bob]
    expect:
      flow: [hlr1 -> vlr2 provideRoamingNumber, vlr2 -> hlr1 restoreData, vlr2 -> msc2 searchForMS]

  - task: Bob is still talking to Alice. Have a call from Carol reach Bob's MSC, and be forwarded from there to crowd-0.
    hints:
      - Only the MSC knows that he is busy, so it is forwarding when busy that you need. It is called cfb.
      - It is set as cfu was. The number of crowd-0 is 999102000000, and that phone must be on.
    forbid: [send]
    do: [attach crowd-0 a2, set bob forwarding.cfb=999102000000, call carol bob]
    expect:
      flow: [msc3 -> msc2 initialAddress, msc2 -> hlr1 sendRoutingInfo]
      state: {carol.call.with: crowd-0}
    points: 3

  - question: Which node asked the HLR where crowd-0 is?
    answer: msc2
    hints:
      - It is not the node that asked where Bob is.
      - Look for the sender of the last sendRoutingInfo.
