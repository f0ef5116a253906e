# tshark: gsm_old.localValue=64 e164.msisdn=99910100002
title: One request in three finds the subscriber absent, and an alert follows
network: network.yaml
steps:
  - do: &ask send sc flaky sendRoutingInfoForSM msisdn=bob sm-RP-PRI=true serviceCentreAddress=sc
    expect:
      value: {imsi: bob}
  - *ask
  - do: *ask
    expect:
      result: absentSubscriberSM
      value: {absentSubscriberDiagnosticSM: 1}
      never: [flaky -> sc alertServiceCentre]
      state: {flaky.pending: 1, flaky.rules.0.applied: 1, sc.operations.informServiceCentre.argument.mw-Status: mnrf-Set}
  - do: wait 4m
    expect:
      never: [flaky -> sc alertServiceCentre]
  - do: wait 2m
    expect:
      flow: [flaky -> sc alertServiceCentre msisdn=bob, sc -> flaky alertServiceCentre result]
      state: {flaky.pending: 0, flaky.sent: 1}
  - do: [*ask, *ask, *ask]
    expect: {result: absentSubscriberSM}
  - do: [fail flaky, recover flaky, wait 10m]
    expect:
      never: [flaky -> sc alertServiceCentre]
      state: {flaky.pending: 0}
