# tshark: gsm_sms.tp-fcs=0xc0
# tshark: gsm_sms.tp-rd=1
title: Submissions that fail
network: network-wide.yaml
steps:
  - do: sms alice bob no
    expect: {result: refused}
  - do: [attach alice a1, coverage alice off, sms alice bob no]
    expect: {result: unreachable}
  - do: [coverage alice on, set alice barring=allOG-CallsBarred, sms alice bob no]
    expect: {result: callBarred, flow: [msc1 -> alice rpError], never: ["* -> * mo-ForwardSM"]}
  - do: [gprs-attach alice a1, sms alice bob no domain=ps]
    expect: {result: callBarred}
  - do: [set alice barring=none call_barring=baoc, sms alice bob no]
    expect: {result: callBarred}
  - do: sms alice bob no domain=ps
    expect: {result: callBarred}
  - say: International barring goes by the number of the centre.
    do: [set alice call_barring=boic, attach zoe x1, sms alice zoe yes, move alice x1, sms alice zoe no]
    expect: {result: callBarred, state: {zoe.inbox.messages: [{text: "yes"}]}}
  - do: [set alice call_barring=boicExHC, sms alice zoe home, move alice a1, set alice call_barring=none]
  - do: [set alice teleservices=telephony, sms alice bob no]
    expect: {result: teleserviceNotProvisioned}
  - do: [set alice teleservices=allTeleservices, sms alice 1234567890123456 no]
    expect:
      result: sm-DeliveryFailure
      flow: [smsc1 -> msc1 sm-DeliveryFailure sm-EnumeratedDeliveryFailureCause=invalidSME-Address]
  - do: sms alice bob no smsc=smsc9
    expect:
      result: sm-DeliveryFailure
      flow: [smsc9 -> msc1 sm-DeliveryFailure sm-EnumeratedDeliveryFailureCause=subscriberNotSC-Subscriber]
  - do: [set alice smsc=smsc9, sms alice zoe yes, set alice smsc=99910000099, sms alice zoe no]
    expect: {result: unreachable, flow: [smsc9 -> msc1 mo-ForwardSM result]}
  - do: [set alice smsc=smsc1, set smsc1 store=1, sms alice bob fits, sms alice bob no]
    expect:
      result: sm-DeliveryFailure
      flow: [smsc1 -> msc1 sm-DeliveryFailure sm-EnumeratedDeliveryFailureCause=sc-Congestion]
      state: {smsc1.stored: 1}
  - do: [fail smsc1, sms alice bob no]
    expect: {result: unreachable}
  - say: Without an answer the phone repeats the message once.
    do: [recover smsc1, fail smsc1 silent=true, sms alice bob no]
    expect: {result: timeout, flow: [msc1 -> smsc1 mo-ForwardSM, msc1 -> smsc1 mo-ForwardSM]}
