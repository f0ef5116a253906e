title: The life of a forwarding
# tshark: gsm_old.localValue=10 gsm_map.ss.ss_Code=33 e212.imsi=001010000000001 e164.msisdn=99910100002
# tshark: gsm_old.localValue=10 gsm_map.ss.ss_Status=07 gsm_map.teleservice=16
# tshark: gsm_old.localValue=13 gsm_map.ss.ss_Status=06
# tshark: gsm_old.localValue=11 gsm_map.ss.ss_Status=04
# tshark: gsm_old.localValue=10 gsm_map.ss.ss_Code=42 gsm_map.ss.noReplyConditionTime=10
# tshark: gsm_old.localValue=7 gsm_map.ms.ss_Code=42 gsm_map.ss_status_q_bit=1
steps:
  - do: attach alice a1
    expect:
      flow: [hlr1 -> vlr1 insertSubscriberData provisionedSS.count=2]
      state: {hlr1.alice.forwarding: none, vlr1.alice.forwarding: none, alice.screen: none}
  - do: 'ussd alice *#21#'
    expect:
      value: "Forwarding of all calls: not active"
      flow: [vlr1 -> hlr1 interrogateSS ss-Code=cfu]
  - do: 'ussd alice *#62#'
    expect:
      value: "Forwarding when not reachable: not active"
      never: [vlr1 -> hlr1]
  - do: 'ussd alice ##002#'
    expect:
      never: [hlr1 -> vlr1 insertSubscriberData]

  - do: 'ussd alice **21*+99910100002#'
    expect:
      value: "Forwarding of all calls: active to +99910100002 (speech)"
      flow:
        - vlr1 -> hlr1 registerSS ss-Code=cfu forwardedToNumber=bob
        - hlr1 -> vlr1 registerSS result
        - hlr1 -> vlr1 insertSubscriberData ss-Code=cfu
      never: [hlr1 -> vlr1 insertSubscriberData forwardedToNumber=bob]
      state:
        hlr1.alice.forwarding.cfu.speech: {state: active, to: "99910100002"}
        vlr1.alice.forwarding.cfu.speech: {state: active, to: none}
        alice.screen: "Forwarding of all calls: active to +99910100002 (speech)"
  - do: 'ussd alice *#21#'
    expect:
      value: "Forwarding of all calls: active to +99910100002 (speech)"
  - do: 'ussd alice #21#'
    expect:
      value: "Forwarding of all calls: registered to +99910100002 (speech)"
      flow: [vlr1 -> hlr1 deactivateSS]
  - do: 'ussd alice *21#'
    expect:
      flow: [vlr1 -> hlr1 activateSS]
      never: [hlr1 -> vlr1 getPassword]
      state: {hlr1.alice.forwarding.cfu.speech.state: active}

  - say: Conditional forwarding lies quiescent under unconditional forwarding. One star with a number registers too.
    do: 'ussd alice *61*99910100003**10#'
    expect:
      value: "Forwarding on no reply: quiescent to +99910100003 after 10 s (speech)"
      flow: [vlr1 -> hlr1 registerSS noReplyConditionTime=10]
      state: {vlr1.alice.forwarding.cfnry.speech: {state: quiescent, to: "99910100003", seconds: 10}}
  - do: 'ussd alice ##21#'
    expect:
      flow: [vlr1 -> hlr1 eraseSS]
      never: [hlr1 -> vlr1 deleteSubscriberData]
      state: {hlr1.alice.forwarding.cfu: none, vlr1.alice.forwarding.cfu: none, vlr1.alice.forwarding.cfnry.speech.state: active}

  - say: A national number gets the home country's code, and the time stays.
    do: 'ussd alice **004*010100002#'
    expect:
      state:
        vlr1.alice.forwarding.cfb.speech.to: "99910100002"
        vlr1.alice.forwarding.cfnrc.speech.to: "99910100002"
        vlr1.alice.forwarding.cfnry.speech: {to: "99910100002", seconds: 10}
        vlr1.alice.forwarding.cfu: none

  - say: The data follows the subscriber, and outlasts restarts and other changes.
    do: [restart hlr1, set alice category=test, move alice b1, restart vlr2, 'ussd alice *#61#']
    expect:
      value: "Forwarding on no reply: active to +99910100002 after 10 s (speech)"
      never: ["* -> hlr1 interrogateSS"]
  - do: ['ussd alice #002#', 'ussd alice *002#']
    expect:
      state: {hlr1.alice.forwarding.cfu: none, hlr1.alice.forwarding.cfnrc.speech.state: active}
  - do: 'ussd alice ##002#'
    expect:
      state: {hlr1.alice.forwarding: none, vlr2.alice.forwarding: none, hlr1.bob.forwarding: none}
