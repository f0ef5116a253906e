title: Passwords
# tshark: gsm_old.localValue=18 gsm_map.getPassword=2 gsm_old.linkedID=1
# Wireshark reads the result of registerPassword as a number; this one is 4711 in ASCII.
# tshark: gsm_old.localValue=17 gsm_map.ss_Code=876032305
# tshark: gsm_old.localValue=38
# tshark: gsm_old.localValue=43
steps:
  - attach alice a1
  - do: 'ussd alice **03*330*0000*4711*4711#'
    expect:
      value: Password changed
      flow:
        - vlr1 -> hlr1 registerPassword
        - hlr1 -> vlr1 getPassword
        - hlr1 -> vlr1 getPassword
        - hlr1 -> vlr1 getPassword
        - hlr1 -> vlr1 registerPassword result
      never: [hlr1 -> vlr1 insertSubscriberData]
  - {do: 'ussd alice *03**4711*1111*2222#', expect: {result: pw-RegistrationFailure, value: The new passwords differ}}
  - {do: 'ussd alice **03*21*4711*1111*1111#', expect: {result: unexpectedDataValue}}
  - {do: 'ussd alice *33*0000#', expect: {result: negativePW-Check, value: Wrong password, state: {hlr1.alice.wrong_passwords: 1}}}
  - {do: 'ussd alice *35*4711#', expect: {state: {hlr1.alice.wrong_passwords: 0}}}

  - say: The fourth wrong one in a row hands control to the operator.
    do: 'ussd alice #35*0001#'
    expect: {result: negativePW-Check}
  - {do: 'ussd alice **03**0002*1111*1111#', expect: {result: negativePW-Check}}
  - {do: [restart hlr1, 'ussd alice #35*0003#'], expect: {result: negativePW-Check}}
  - {do: 'ussd alice #35*0004#', expect: {result: numberOfPW-AttemptsViolation, state: {hlr1.alice.barring_control: provider}}}
  - {do: 'ussd alice #35*4711#', expect: {result: numberOfPW-AttemptsViolation, never: [hlr1 -> vlr1 getPassword]}}
  - {do: 'ussd alice *#35#', expect: {value: "Barring of incoming calls: active (speech, sms)"}}
  - do: [set alice barring_password=0815, 'ussd alice #35*0815#']
    expect: {state: {hlr1.alice: {call_barring: none, wrong_passwords: 0, barring_control: subscriber}}}

  - do: [set alice barring_control=provider, 'ussd alice *33*0815#']
    expect: {result: ss-SubscriptionViolation, never: [hlr1 -> vlr1 getPassword]}
  - {do: 'ussd alice **03**0815*1111*1111#', expect: {result: ss-SubscriptionViolation}}
