title: Names in any letter case
steps:
  - do: [attach Alice A1, attach bob b1, call alice BOB]
    expect:
      flow: [VLR1 -> Hlr1 updateLocation, provideRoamingNumber]
      never: [cancelLocation]
      state:
        HLR1.Alice.vlr: VLR1
        vlr1.alice: {cell: A1, msc: Msc1}
        alice.call: {with: Bob, anchor: MSC1}
  - say: A text is no name.
    do: sms alice bob Hello
    expect:
      state: {bob.inbox.last: "!= hello"}
