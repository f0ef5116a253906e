# tshark: gsup.msg_type=10 e212.imsi=001010000000001
# tshark: gsup.msg_type=16 gsup.cn_domain=2 e164.msisdn=99910100001
# tshark: gsup.msg_type=16 gsup.cn_domain=1 gsup.apn=internet gsup.pdp_context_id=2
# tshark: gsup.msg_type=9 gsup.cause=0x02
# tshark: gsup.msg_type=50 gsup.imei_check_res=1
# tshark: gsm_old.localValue=23 sccp.calling.ssn=149
title: Vectors, IMEI checks and location updates in both domains
network: network.yaml
steps:
  - do: gsup east attach alice
    expect:
      flow:
        - east -> osmo IDResp serial=east
        - east -> osmo SendAuthInfoRequest imsi=alice cn_domain=cs
        - osmo -> hlr1 sendAuthenticationInfo requestingNodeType=vlr
        - osmo -> east SendAuthInfoResult auth_tuples.count=5 kc=(hidden)
        - osmo -> eir1 checkIMEI
        - osmo -> east CheckIMEIResult imei_result=ack
        - osmo -> hlr1 updateLocation vlr-Number=osmo msc-Number=osmo
        - osmo -> east InsertSubscriberDataRequest msisdn=alice
        - east -> osmo InsertSubscriberDataResult
        - osmo -> hlr1 insertSubscriberData result
        - osmo -> east UpdateLocationResult hlr_number=hlr1
      state: {hlr1.alice.vlr: osmo, osmo.alice.cs: east, osmo.alice.ps: null, osmo.clients.east.gt: "99910000031"}
  - do: gsup data attach alice domain=ps
    expect:
      flow:
        - osmo -> hlr1 updateGprsLocation sgsn-Number=osmo
        - osmo -> data InsertSubscriberDataRequest cn_domain=ps apn=mms
      state: {hlr1.alice.sgsn: osmo, osmo.alice.cs: east, osmo.alice.ps: data}
  - do: gsup east attach ahead
    expect: {flow: [osmo -> east SendAuthInfoResult, osmo -> hlr1 sendAuthenticationInfo, osmo -> east SendAuthInfoResult, osmo -> east UpdateLocationResult]}
  - do: gsup east attach old
    expect: {state: {hlr1.old.vlr: osmo}}
  - do: gsup data attach old domain=ps
    expect: {result: refused, flow: [osmo -> data UpdateLocationError gprsNotAllowed]}
  - do: gsup east attach clone
    expect: {result: illegalSubscriber, flow: [east -> osmo AuthFailReport, osmo -> hlr1 authenticationFailureReport]}
  - do: gsup east attach thief
    expect: {result: illegalEquipment, flow: [osmo -> east CheckIMEIResult imei_result=nack]}
  - do: gsup east attach nobody
    expect: {result: refused, flow: [osmo -> east SendAuthInfoError imsiUnknown]}
  - do: [fault error roamingNotAllowed operation=updateLocation count=1, gsup east attach bob]
    expect: {result: refused, flow: [osmo -> east UpdateLocationError plmnNotAllowed], state: {osmo.bob: null}}
  - do: [fault error congestion operation=SendAuthInfoRequest count=1, gsup east attach bob]
    expect: {result: refused, flow: [osmo -> east SendAuthInfoError congestion], never: [sendAuthenticationInfo]}
  - do: [fail hlr1, gsup east attach bob]
    expect: {result: refused, flow: [osmo -> east SendAuthInfoError networkFailure]}
  - do: [recover hlr1, set hlr1 map_version=2, gsup east attach bob]
    expect: {state: {osmo.bob.msisdn: "99910100002"}}
