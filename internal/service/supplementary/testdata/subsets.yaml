title: A request is carried out for the groups that allow it (24.080, 4.3.2.8)
steps:
  - do: ['set alice teleservices=telephony,allShortMessageServices,automaticFacsimileGroup3', attach alice a1]
  - do: ['ussd alice **21*99910100002*11#', 'ussd alice *33*0000#']
    expect:
      value: "Barring of outgoing calls: active (sms, fax)"
      state: {vlr1.alice.call_barring.baoc: {speech: none, sms: active, fax: active}}
  - do: 'ussd alice **67*99910100003#'
    expect: {state: {hlr1.alice.forwarding.cfb: {speech.to: "99910100003", fax: none}}}
  - {do: 'ussd alice **67*99910100003*13#', expect: {result: ss-Incompatibility}}
  - do: ['ussd alice #330*0000#', 'ussd alice **21*99910100002#', 'ussd alice #002#', 'ussd alice *35*0000*13#', 'ussd alice *002#']
    expect:
      value: "All forwarding: active to +99910100002 (speech)"
      state: {hlr1.alice.forwarding: {cfu.fax.state: registered, cfb.speech.state: quiescent, cfnry: none}}
  - {do: 'ussd alice *21**13#', expect: {result: ss-Incompatibility}}
  - say: Of the data teleservices Bob has short messages, so they are not unprovisioned (29.002, 11.1.3).
    do: [attach bob a1, 'ussd bob **21*99910100001*12#']
    expect: {result: illegalSS-Operation}
