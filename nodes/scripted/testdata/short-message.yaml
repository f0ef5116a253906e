# tshark: gsm_sms.sms_text=Hello gsm_sms.tp-oa=Bank
# tshark: gsm_sms.sms_text=stop gsm_sms.tp-da=99910100002
title: Short messages are written and matched as text, in each version
network: network.yaml
steps:
  - |
    set sc rules='[{on: mt-ForwardSM, match: {sm-RP-DA: [bob, alice], text: Hel...}, error: sm-DeliveryFailure},
      {on: forwardSM, match: {sm-RP-OA: "!= bob"}, error: facilityNotSupported}]'
  - do: 'send scf sc mt-ForwardSM {sm-RP-DA: alice, sm-RP-OA: scf, sm-RP-UI: {from: Bank, text: Hello}}'
    expect:
      result: sm-DeliveryFailure
      flow: [scf -> sc mt-ForwardSM serviceCentreAddressOA=scf]
  - 'send msc sc mo-ForwardSM {sm-RP-DA: sc, sm-RP-OA: alice, sm-RP-UI: {to: bob, text: stop}}'
  - do: 'send msc sc forwardSM {sm-RP-DA: sc, sm-RP-OA: alice, sm-RP-UI: {to: bob, text: stop}}'
    expect:
      result: facilityNotSupported
      state: {sc.last: {operation: mo-ForwardSM, version: 2}}
  - do: 'send scf sc forwardSM {sm-RP-DA: alice, sm-RP-OA: scf, sm-RP-UI: {from: bob, text: Hello}}'
    expect:
      result: sm-DeliveryFailure
      state: {sc.last: {operation: mt-ForwardSM, version: 2}}
