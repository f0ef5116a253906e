title: Requests that are refused
# tshark: gsm_old.localValue=17 gsm_map.ss_status_p_bit=1 gsm_map.ss_status_r_bit=0
# tshark: gsm_old.localValue=13 gsm_map.er.callBarringCause=1
steps:
  - {do: 'ussd alice *#21#', expect: {result: refused}}
  - attach alice a1
  - {do: 'ussd alice *#06#', expect: {value: IMEISV 0101000000000101, never: [alice -> msc1]}}

  - say: By the phone.
    do: 'ussd alice **21*bob#'
    expect: {result: refused, value: Invalid code, never: [alice -> msc1]}
  - {do: 'ussd alice **21*99910100002*14#', expect: {result: refused}}
  - {do: 'ussd alice **61*99910100002**35#', expect: {result: refused}}
  - {do: 'ussd alice **61*99910100002*11*5*1#', expect: {result: refused}}
  - {do: 'ussd alice *33#', expect: {result: refused}}
  - {do: 'ussd alice *33*123#', expect: {result: refused}}
  - {do: 'ussd alice **03*330*0000*1234#', expect: {result: refused}}
  - {do: 'ussd alice **03*99*0000*1234*1234#', expect: {result: refused}}

  - say: By the network.
    do: 'ussd alice **21#'
    expect: {result: dataMissing}
  - {do: 'ussd alice **21*112#', expect: {result: unexpectedDataValue}}
  - {do: 'ussd alice **21*1234567890123456#', expect: {result: unexpectedDataValue}}
  - {do: 'ussd alice **61*99910100002**7#', expect: {result: unexpectedDataValue}}
  - {do: 'ussd alice *21#', expect: {result: ss-ErrorStatus, value: No number is registered}}
  - {do: 'ussd alice **21*99910100002*13#', expect: {result: teleserviceNotProvisioned}}
  - {do: 'ussd alice **21*99910100002*20#', expect: {result: bearerServiceNotProvisioned}}
  - {do: 'ussd alice *#67**13#', expect: {result: teleserviceNotProvisioned, never: [vlr1 -> hlr1]}}
  - {do: 'ussd alice **21*99910100002*16#', expect: {result: illegalSS-Operation}}
  - {do: 'ussd alice **33*0000#', expect: {result: illegalSS-Operation}}
  - {do: 'ussd alice ##33#', expect: {result: illegalSS-Operation}}
  - {do: 'ussd alice *330*0000#', expect: {result: illegalSS-Operation, never: [hlr1 -> vlr1 getPassword]}}
  - {do: 'ussd alice *#002#', expect: {result: illegalSS-Operation}}
  - {do: 'ussd alice *#333#', expect: {result: illegalSS-Operation}}
  - {do: 'ussd alice *43#', expect: {result: ss-ErrorStatus}}
  - {do: 'ussd alice *#31#', expect: {result: ss-NotAvailable}}
  - expect: {state: {hlr1.alice.forwarding: none, hlr1.alice.call_barring: none}}

  - say: By the operator's barring.
    do: [set alice barring=ss-AccessBarred, 'ussd alice **21*99910100002#']
    expect: {result: callBarred, value: Barred by the operator, flow: [hlr1 -> vlr1 registerSS error callBarred]}
  - {do: 'ussd alice *#67#', expect: {result: callBarred, never: [vlr1 -> hlr1]}}
  - {do: 'ussd alice *#21#', expect: {result: callBarred}}
  - {do: 'ussd alice **03**0000*1111*1111#', expect: {result: callBarred}}
  - {do: 'ussd alice *100#', expect: {result: callBarred}}
  - {do: [set alice barring=registrationAllCF-Barred, 'ussd alice **21*99910100002#'], expect: {result: callBarred}}
  - do: [set alice barring=registrationInternationalCF-Barred, 'ussd alice **21*99910100002#', 'ussd alice **21*99020555#']
    expect: {result: callBarred}
  - do: [set alice barring=registrationInterzonalCF-Barred, 'ussd alice **21*99020555#', 'ussd alice **21*4930555#']
    expect: {result: callBarred}
  - do: [set alice barring=internationalOGCallsBarred, 'ussd alice **67*99020555#']
    expect: {result: callBarred, state: {hlr1.alice.forwarding.cfu.speech.state: quiescent}}

  - say: By the network's state.
    do: [fail hlr1, 'ussd alice *#21#']
    expect: {result: unreachable, value: Request not completed}
  - {do: [fail hlr1 silent=true, 'ussd alice *#21#'], expect: {result: timeout}}
  - {do: 'ussd alice *100#', expect: {result: timeout}}
  - {do: [recover hlr1, coverage alice off, 'ussd alice *#21#'], expect: {result: unreachable}}
