# tshark: gsup.msg_type=36 gsm_sms.sms_text=hello
# tshark: gsup.msg_type=40 gsup.sm_rp_da.addr_type=1 gsup.sm_rp_oa.addr_type=3 gsm_sms.sms_text=back
# tshark: gsup.msg_type=41 gsup.sm_rp.cause=0x16
title: Short messages, both ways
network: network.yaml
steps:
  - do: [gsup north attach alice, attach bob a1, gsup north sms alice bob hello]
    expect:
      flow: [north -> osmo MOForwardSMRequest text=hello, osmo -> smsc1 mo-ForwardSM msisdn=alice, osmo -> north MOForwardSMResult]
      state: {bob.inbox.last: hello}
  - do: sms bob alice back
    expect: {flow: [smsc1 -> osmo mt-ForwardSM, osmo -> north MTForwardSMRequest text=back sm_rp_oa=99910000061, osmo -> smsc1 mt-ForwardSM result]}
  - do: [gsup north memory alice full, sms bob alice one, sms bob alice two]
    expect: {flow: [north -> osmo MTForwardSMError memoryFull, osmo -> smsc1 mt-ForwardSM error sm-DeliveryFailure], state: {smsc1.stored: 2}}
  - do: gsup north memory alice free
    expect:
      flow:
        - osmo -> hlr1 readyForSM alertReason=memoryAvailable
        - osmo -> north MTForwardSMRequest text=one sm_rp_mms=1
        - osmo -> north MTForwardSMRequest text=two sm_rp_oa=99910000061
      state: {smsc1.stored: 0}
  - do: [fault drop operation=MTForwardSMRequest count=1, sms bob alice missed]
    expect: {flow: [osmo -> smsc1 mt-ForwardSM error absentSubscriberSM]}
  - do: gsup north ussd alice *100#
    expect: {flow: [osmo -> hlr1 readyForSM alertReason=ms-Present, osmo -> north MTForwardSMRequest text=missed]}
  - do: [fault error imsiUnknown operation=MTForwardSMRequest count=1, sms bob alice lost]
    expect: {flow: [osmo -> smsc1 mt-ForwardSM error unidentifiedSubscriber]}
  - do: [fail smsc1, gsup north sms alice bob hello]
    expect: {result: refused, flow: [osmo -> north MOForwardSMError networkOutOfOrder]}
  - do: [recover smsc1, set alice barring=allOG-CallsBarred, gsup north sms alice bob hello]
    expect: {result: refused, flow: [osmo -> north MOForwardSMError operatorBarring]}
  - do: [gsup data attach ahead domain=ps, sms bob ahead packet, gsup data sms ahead bob reply]
    expect: {flow: [osmo -> data MTForwardSMRequest text=packet], state: {bob.inbox.last: reply}}
