title: Phones read and write the national language tables (TS 23.038, annex A)
steps:
  - do: [attach alice a1, attach bob b1]
  - do: 'send smsc1 msc2 mt-ForwardSM {sm-RP-DA: {imsi: bob}, sm-RP-OA: {serviceCentreAddressOA: smsc1}, sm-RP-UI: "440b919919100000f20000622102000000000a0325010100eadb6939"}'
    expect: {result: ok, state: {bob.inbox.last: İzmir}}
  - do: sms alice bob "नमस्ते।" language=hindi
    expect:
      state: {bob.inbox.last: नमस्ते।, bob.inbox.messages.last.coding: gsm7}
