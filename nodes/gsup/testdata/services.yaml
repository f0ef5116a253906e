# tshark: gsup.msg_type=32 gsup.session_state=1 gsm_map.ussd_string=*101#
# tshark: gsup.msg_type=34 gsup.session_state=3 gsm_old.localValue=10
title: USSD and supplementary services, both ways
network: network.yaml
steps:
  - do: [gsup north attach alice, gsup north ussd alice *101# 1]
    expect:
      flow:
        - north -> osmo SupplementaryServiceRequest session_state=begin text=*101#
        - osmo -> hlr1 processUnstructuredSS-Request msisdn=alice
        - osmo -> north SupplementaryServiceRequest session_state=continue operation=unstructuredSS-Request
        - osmo -> hlr1 unstructuredSS-Request result text=1
        - osmo -> north SupplementaryServiceResult session_state=end text="Your balance is 10.00"
  - do: gsup north ussd alice *101#
    expect: {flow: [north -> osmo SupplementaryServiceRequest session_state=end, osmo -> hlr1 abort], never: [SupplementaryServiceResult]}
  - do: gsup north ussd alice *999#
    expect: {result: unexpectedDataValue}
  - do: gsup north ussd alice **67*+99910100002#
    expect: {flow: [osmo -> hlr1 registerSS, osmo -> north SupplementaryServiceResult operation=registerSS]}
  - do: gsup north ussd alice *#67#
    expect: {flow: [osmo -> north SupplementaryServiceResult operation=interrogateSS components.0.parameter.forwardingFeatureList.0.forwardedToNumber=99910100002], never: [interrogateSS]}
  - do: gsup north ussd alice *#21#
    expect: {flow: [osmo -> hlr1 interrogateSS]}
  - do: gsup north ussd alice *33*1111#
    expect: {result: negativePW-Check}
  - do: [gsup north ussd alice **03*330*0000*1234*1234#, gsup north ussd alice *33*1234#]
    expect: {flow: [osmo -> north SupplementaryServiceRequest operation=getPassword, osmo -> north SupplementaryServiceResult operation=activateSS]}
  - do: gsup north sms alice bob barred
    expect: {result: refused, flow: [osmo -> north MOForwardSMError callBarred], never: [mo-ForwardSM]}

  - do: ussd-notify alice Hello
    expect:
      flow:
        - osmo -> north SupplementaryServiceRequest session_state=begin text=Hello
        - osmo -> hlr1 unstructuredSS-Notify result
        - osmo -> north SupplementaryServiceResult session_state=end
  - do: [gsup north answer alice yes, ussd-request alice Ready]
    expect: {flow: [osmo -> hlr1 unstructuredSS-Request result text=yes]}
  - do: ussd-request alice Ready
    expect: {result: aborted}
  - do: [fault drop operation=SupplementaryServiceRequest count=1, ussd-notify alice Hello]
    expect: {result: absentSubscriber}
  - do: [fault error imsiUnknown operation=SupplementaryServiceRequest count=1, ussd-notify alice Hello]
    expect: {result: absentSubscriber}
