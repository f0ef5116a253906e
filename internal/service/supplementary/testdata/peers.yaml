title: What other equipment may send
# tshark: gsm_old.localValue=71
steps:
  - attach alice a1
  - do: 'send vlr1 hlr1 registerSS {ss-Code: cfb, forwardedToNumber: {nature: national, digits: "10100002"}} subscriber=alice'
    expect: {state: {vlr1.alice.forwarding.cfb.speech.to: "99910100002"}}
  - do: 'send vlr1 hlr1 registerSS {ss-Code: cfb, forwardedToNumber: "9991*0002"} subscriber=alice'
    expect: {result: unexpectedDataValue}
  - do: 'send vlr1 hlr1 registerSS {ss-Code: cfb, forwardedToNumber: {nature: abbreviated, digits: "12345"}} subscriber=alice'
    expect: {result: unexpectedDataValue}
  - do: 'send vlr1 hlr1 registerSS {ss-Code: cfb, forwardedToNumber: {plan: landMobile, digits: "001010000000002"}} subscriber=alice'
    expect: {result: unexpectedDataValue}
  - {do: 'send vlr1 hlr1 interrogateSS {ss-Code: allNameIdentificationSS} subscriber=alice', expect: {result: illegalSS-Operation}}
  - {do: 'send vlr1 hlr1 eraseSS {ss-Code: clir} subscriber=alice', expect: {result: illegalSS-Operation}}
  - {do: 'send vlr1 hlr1 interrogateSS {ss-Code: allSS} subscriber=alice', expect: {result: illegalSS-Operation}}
  - {do: 'send vlr1 hlr1 interrogateSS {ss-Code: cfu} subscriber=001019999999999', expect: {result: unexpectedDataValue}}
  - do: 'send vlr1 hlr1 interrogateSS {ss-Code: cfu} subscriber=99910100001'
    expect: {value: {ss-Status: "!= none"}}
  - say: What a VLR should answer itself is not available at one that asks (29.002, 22.6.4), unless that is of phase 1.
    do: 'send vlr1 hlr1 interrogateSS {ss-Code: cfb} subscriber=alice'
    expect: {result: ss-NotAvailable}
  - {do: 'send vlr1 hlr1 interrogateSS {ss-Code: boic} subscriber=alice', expect: {result: ss-NotAvailable}}
  - do: 'send vlr1 hlr1 interrogateSS {ss-Code: cfb} subscriber=alice version=1'
    expect: {value: {forwardingFeatureList.0.forwardedToNumber: "99910100002"}}
  - say: These can be registered (11.1.3), but are not provisioned.
    do: 'send vlr1 hlr1 registerSS {ss-Code: emlpp, defaultPriority: 2} subscriber=alice'
    expect: {result: ss-ErrorStatus}
  - {do: 'send vlr1 hlr1 registerSS {ss-Code: mc, nbrUser: 2} subscriber=alice', expect: {result: ss-ErrorStatus}}
  - do: 'send vlr1 hlr1 activateSS {ss-Code: baic} subscriber=bob answers=0000'
    expect: {state: {hlr1.bob.call_barring.baic.speech: active}}

  - say: USSD may name its subscriber in several ways, but must name one.
    do: 'send vlr1 hlr1 processUnstructuredSS-Request text=*100# msisdn=bob subscriber=none'
    expect: {flow: ['hlr1 -> vlr1 processUnstructuredSS-Request result decoded="Your number is +99910100002"']}
  - {do: 'send vlr1 hlr1 processUnstructuredSS-Request text=*100# subscriber=none', expect: {result: dataMissing}}
  - do: 'send vlr1 hlr1 processUnstructuredSS-Request {ussd-DataCodingScheme: e4, ussd-String: "0102"} subscriber=alice'
    expect: {result: unknownAlphabet}

  - say: From an application, through the HLR or straight to the VLR or the MSC.
    do: send smsc1 hlr1 unstructuredSS-Notify text=One subscriber=alice
    expect:
      flow:
        - smsc1 -> hlr1 unstructuredSS-Notify
        - hlr1 -> vlr1 unstructuredSS-Notify
        - vlr1 -> hlr1 unstructuredSS-Notify result
        - hlr1 -> smsc1 unstructuredSS-Notify result
      state: {alice.screen: One}
  - {do: send hlr1 vlr1 unstructuredSS-Notify text=Two subscriber=alice, expect: {state: {alice.screen: Two}}}
  - {do: send smsc1 msc1 unstructuredSS-Notify text=Three subscriber=alice, expect: {state: {alice.screen: Three}}}
  - do: [ussd-answer alice Fine, send smsc1 hlr1 unstructuredSS-Request text=Well subscriber=alice]
    expect: {flow: [hlr1 -> smsc1 unstructuredSS-Request result decoded=Fine]}
  - say: Nobody replies.
    do: send smsc1 hlr1 unstructuredSS-Request text=Well subscriber=alice
    expect: {value: none}
  - do: 'send smsc1 hlr1 unstructuredSS-Notify {ussd-DataCodingScheme: e4, ussd-String: "0102"} subscriber=alice'
    expect: {result: unknownAlphabet, state: {alice.screen: Well}}
  - do: ['ussd alice *101#', send smsc1 hlr1 unstructuredSS-Notify text=Four subscriber=alice]
    expect: {result: ussd-Busy}
  - ussd-cancel alice
  - {do: send smsc1 hlr1 unstructuredSS-Notify text=Five subscriber=bob, expect: {result: absentSubscriber}}
  - {do: send hlr1 vlr1 unstructuredSS-Notify text=Five subscriber=bob, expect: {result: absentSubscriber}}
  - {do: send smsc1 hlr1 unstructuredSS-Notify text=Five subscriber=001019999999999, expect: {result: unexpectedDataValue}}
  - {do: [fail vlr1, send smsc1 hlr1 unstructuredSS-Notify text=Five subscriber=alice], expect: {result: systemFailure}}
  - {do: send smsc1 msc1 unstructuredSS-Notify text=Five subscriber=alice, expect: {result: systemFailure}}
  - {do: [fail vlr1 silent=true, send smsc1 hlr1 unstructuredSS-Notify text=Five subscriber=alice], expect: {result: timeout}}
  - wait 1s
  - recover vlr1

  - say: An HLR may send a service one group at a time.
    do:
      - 'send hlr1 vlr1 insertSubscriberData {imsi: alice, provisionedSS: [{callBarringInfo: {ss-Code: baoc, callBarringFeatureList: [{basicService: {ext-Teleservice: telephony}, ss-Status: "05"}]}}]}'
      - 'send hlr1 vlr1 insertSubscriberData {imsi: alice, provisionedSS: [{callBarringInfo: {ss-Code: baoc, callBarringFeatureList: [{basicService: {ext-Teleservice: allShortMessageServices}, ss-Status: "05"}]}}]}'
    expect: {state: {vlr1.alice.call_barring.baoc: {speech: active, sms: active}}}

  - say: A phone that fails authentication is not merely absent (11.11.3).
    do: [set vlr2 authenticate=never, set bob ki=000102030405060708090a0b0c0d0eff, attach bob b1, set vlr2 authenticate=always, ussd-notify bob Hello]
    expect: {result: illegalSubscriber}
