title: A VLR and an HLR of version 2
steps:
  - set vlr1 map_version=2
  - attach alice a1
  - do: 'ussd alice **61*99910100002**15#'
    expect:
      value: "Forwarding on no reply: active to +99910100002 after 15 s (speech)"
      flow: [vlr1 -> hlr1 registerSS version=2]
      state: {vlr1.alice.forwarding.cfnry.speech: {state: active, to: "99910100002", seconds: 15}}
  - {do: 'ussd alice *33*0000*11#', expect: {result: ss-Incompatibility}}
  - {do: 'ussd alice *21#', expect: {result: ss-ErrorStatus}}
  - {do: 'ussd alice *331*1111#', expect: {result: negativePW-Check}}
  - {do: 'ussd alice *331*0000#', expect: {state: {vlr1.alice.call_barring.boic.speech: active}}}
  - 'ussd alice **03*330*0000*1234*1234#'
  - {do: 'ussd alice **03*330*1234*1234*1235#', expect: {result: pw-RegistrationFailure}}
  - {do: 'ussd alice *100#', expect: {value: Your number is +99910100001}}
  - {do: 'ussd alice *101*1#', expect: {value: Your balance is 10.00}}
  - {do: 'ussd alice *101#', expect: {value: "Sample account\n1 Balance\n2 Bundles\n3 My number", state: {alice.menu: true}}}
  - ussd-cancel alice
  - {do: ussd-notify alice Hello, expect: {state: {alice.screen: Hello}}}

  - set hlr1 map_version=2
  - do: move alice b1
    expect: {state: {vlr2.alice.forwarding.cfnry.speech.seconds: 15, vlr2.alice.call_barring.boic.sms: active}}
  - do: ['ussd alice **21*99910100003#', 'ussd alice *#21#']
    expect: {value: "Forwarding of all calls: active to +99910100003 (speech)", flow: [vlr2 -> hlr1 interrogateSS version=2]}
  - {do: ['ussd alice #330*1234#', 'ussd alice ##002#'], expect: {state: {vlr2.alice: {forwarding: none, call_barring: none}}}}
  - {do: 'ussd alice *100#', expect: {value: Your number is +99910100001}}
