# tshark: gsm_old.localValue=34 gsm_sms.sms_text=Hello
# tshark: gsm_old.localValue=33 gsm_sms.sms_text=Back
# tshark: gsm_old.localValue=33 gsm_a.dtap.msg_sms_type=0x04
# tshark: gsm_old.localValue=33 gsm_a.rp.msg_type=0x04
title: Short messages, USSD and calls for a phone that has been handed over
steps:
  - do: [set vlr1 authenticate=always, attach alice a1, attach bob c1, attach carol a2, call alice bob, move alice b1]
  - do: sms carol alice Hello
    expect:
      flow:
        - smsc1 -> msc1 mt-ForwardSM
        - msc1 -> msc2 forwardAccessSignalling
        - msc2 -> alice rpData
        - msc2 -> msc1 processAccessSignalling
        - msc1 -> smsc1 mt-ForwardSM result
      never: ["* -> alice paging"]
      state: {alice.inbox.last: Hello, vlr1.alice.cell: a1}
  - do: sms alice carol Back
    expect: {flow: [msc2 -> msc1 processAccessSignalling, msc1 -> smsc1 mo-ForwardSM], state: {carol.inbox.last: Back}}
  - do: [memory alice full, sms carol alice Later]
    expect: {flow: [alice -> msc2 rpError, msc1 -> smsc1 sm-DeliveryFailure]}
  - do: memory alice free
    expect: {flow: [vlr1 -> hlr1 readyForSM], state: {alice.inbox.last: Later}}
  - do: 'ussd alice *#100#'
    expect: {flow: [alice -> msc2 register, msc2 -> msc1 register, vlr1 -> hlr1 processUnstructuredSS-Request]}
  - do: call carol alice
    expect: {result: busySubscriber, state: {alice.call.state: active}}
