# tshark: gsm_map.ussd_string=Thanks
title: A USSD menu
network: network.yaml
steps:
  - do: send vlr scf processUnstructuredSS-Request *123# subscriber=alice answers=1
    expect:
      value: {decoded: 99910100001 has $5}
  - do: send vlr scf processUnstructuredSS-Request text=*123# imsi=alice answers=2,20
    expect:
      flow: ["scf -> vlr unstructuredSS-Request text=Amount?"]
      value: {decoded: Added 20 €}
      state: {scf.rules.0.replies.1.applied: 1}
  - do: send vlr scf processUnstructuredSS-Request *123#
    expect:
      value: {decoded: Unknown choice}
  - do: send sc scf processUnstructuredSS-Request *7*42# subscriber=bob
    expect:
      flow: [scf -> sc unstructuredSS-Notify text=Thanks]
      value: {decoded: "*7*42#"}
