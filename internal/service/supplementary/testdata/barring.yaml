title: Call barring, and how it meets forwarding
# tshark: gsm_old.localValue=12 gsm_map.ss.ss_Code=146
# tshark: gsm_old.localValue=18 gsm_map.currentPassword=0000
# tshark: gsm_old.localValue=7 gsm_map.ms.ss_Code=147 gsm_map.ss_status_a_bit=1
# tshark: gsm_old.localValue=20
steps:
  - attach alice a1
  - gprs-attach alice a1
  - do: 'ussd alice *33*0000#'
    expect:
      value: "Barring of outgoing calls: active (speech, sms)"
      flow:
        - vlr1 -> hlr1 activateSS ss-Code=baoc
        - hlr1 -> vlr1 getPassword
        - vlr1 -> hlr1 getPassword result
        - hlr1 -> vlr1 activateSS result
        - hlr1 -> vlr1 insertSubscriberData ss-Code=baoc
        - hlr1 -> sgsn1 insertSubscriberData ss-Code=baoc
      state:
        vlr1.alice.call_barring.baoc: {speech: active, sms: active}
        sgsn1.alice.call_barring.baoc: {sms: active}
  - do: 'ussd alice *#33#'
    expect: {value: "Barring of outgoing calls: active (speech, sms)", never: [vlr1 -> hlr1]}
  - do: 'ussd alice **21*99910100002#'
    expect:
      result: ss-Incompatibility
      value: Conflicts with barring of outgoing calls
      flow: [hlr1 -> vlr1 registerSS error ss-Code=baoc]

  - say: One programme takes the place of another. The password may follow the string.
    do: 'ussd alice *331# 0000'
    expect:
      state: {vlr1.alice.call_barring: {baoc: none, boic.speech: active}, sgsn1.alice.call_barring.baoc: none}
  - {do: 'ussd alice **67*99020555#', expect: {result: ss-Incompatibility}}
  - 'ussd alice **67*99910100002#'

  - say: Abroad that number is international, so the forwarding rests, unless calls home are allowed.
    do: move alice x1
    expect: {state: {vlr9.alice.forwarding.cfb.speech.state: quiescent}}
  - do: 'ussd alice *332*0000#'
    expect: {state: {vlr9.alice.forwarding.cfb.speech.state: active}}
  - {do: 'ussd alice *331*0000*11#', expect: {result: ss-Incompatibility, state: {hlr1.alice.call_barring.boicExHC.speech: active}}}
  - {do: 'ussd alice *35*0000*11#', expect: {result: ss-Incompatibility}}
  - {do: 'ussd alice *351*0000*11#', expect: {result: ss-Incompatibility}}

  - say: Incoming barring stays in the HLR. That for roaming rests at home.
    do: [move alice a1, 'ussd alice *351*0000#']
    expect:
      value: "Barring of incoming calls when abroad: quiescent (speech, sms)"
      never: [hlr1 -> vlr1 insertSubscriberData ss-Code=bicRoam]
  - do: 'ussd alice *#351#'
    expect: {flow: [vlr1 -> hlr1 interrogateSS]}
  - do: move alice x1
    expect: {state: {hlr1.alice.call_barring.bicRoam.speech: active, vlr9.alice.forwarding.cfb.speech.state: quiescent}}
  - do: 'ussd alice #353*0000#'
    expect: {state: {hlr1.alice.call_barring: {bicRoam: none, boicExHC.speech: active}}}
  - do: 'ussd alice #333*0000*11#'
    expect: {state: {hlr1.alice.call_barring.boicExHC: {speech: none, sms: active}}}
  - do: 'ussd alice #330*0000#'
    expect: {state: {hlr1.alice.call_barring: none, vlr9.alice.call_barring: none, sgsn1.alice.call_barring: none}}
