title: What the operator presets and withdraws
network: network.yaml
steps:
  - do: attach alice a1
    expect:
      state:
        vlr1.alice.forwarding: {cfb.speech.to: "99910100002", cfnry.speech.seconds: 5, cfu.speech.state: registered, cfnrc: none}
        vlr1.alice.call_barring: {boic.speech: active, baic: none}
        hlr1.alice.call_barring.baic: {sms: active, speech: none}
  - 'ussd alice #331*1234#'
  - do: set alice forwarding.cfb=none forwarding.cfnrc=99910100003
    expect:
      state: {vlr1.alice.forwarding: {cfb: none, cfnrc.speech.to: "99910100003", cfnry.speech.seconds: 5}, vlr1.alice.call_barring: none}
  - do: set alice forwarding=none call_barring=baoc
    expect:
      state: {vlr1.alice.forwarding: none, hlr1.alice.call_barring: {baoc.sms: active, baic: none}}
  - do: set alice supplementary_services=forwarding
    expect:
      flow: [hlr1 -> vlr1 deleteSubscriberData ss-List=baoc]
      state: {vlr1.alice.call_barring.baoc: withdrawn}
  - {do: 'ussd alice **03**1234*1111*1111#', expect: {result: ss-SubscriptionViolation}}
  - do: [set alice supplementary_services=all, 'ussd alice *#33#']
    expect: {value: "Barring of outgoing calls: not active"}

  - attach bob a1
  - {do: 'ussd bob *#67#', expect: {result: ss-NotAvailable, never: [vlr1 -> hlr1]}}
  - {do: 'ussd bob *#35#', expect: {result: ss-NotAvailable}}
  - {do: 'ussd bob **67*99910100001#', expect: {result: ss-ErrorStatus, value: No subscription to this service}}
  - {do: 'ussd bob *35*0000#', expect: {result: ss-ErrorStatus}}
  - do: 'ussd bob **002*99910100001#'
    expect: {state: {hlr1.bob.forwarding: {cfu.speech.state: active, cfb: withdrawn}}}
