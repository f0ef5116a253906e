# tshark: camel.serviceKey=1 e212.imsi=001010000000001 sccp.calling.ssn=146 sccp.called.ssn=146
# tshark: camel.maxCallPeriodDuration=300
# tshark: camel.timeIfNoTariffSwitch=600
title: A balance runs down, and cuts the call
network: network.yaml
steps:
  - do: [attach alice a1, attach bob b1]
    expect:
      state: {vlr1.alice.camel: {scf: "99910000071", service_key: 1, phase: 2}, vlr2.bob.camel: null, scf.alice.balance: 90, hlr.alice.unsupported: none}
  - do: call alice bob
    expect:
      flow:
        - msc1 -> scf initialDP version=2 calledPartyBCDNumber=99910100002 callingPartyNumber=99910100001 eventTypeBCSM=collectedInfo
        - scf -> msc1 applyCharging maxCallPeriodDuration=600
        - msc1 -> hlr sendRoutingInfo
        - msc1 -> scf eventReportBCSM eventTypeBCSM=oAnswer
  - {do: wait 89s, expect: {state: {alice.call.state: active, scf.alice.balance: 1}}}
  - do: wait 2s
    expect:
      flow: [msc1 -> scf applyChargingReport timeIfNoTariffSwitch=900, scf -> msc1 releaseCall]
      state: {alice.call: null, bob.call: null, scf.alice.balance: 0, scf.dialogues: 0, msc1.dialogues: 0}
  - {do: call alice bob, expect: {result: callBarred, never: [sendRoutingInfo]}}
  - {do: [emergency alice, hangup alice], expect: {never: [initialDP]}}
  - say: A top-up counts during the call, and either party can end that.
    do: [topup alice 20s, call alice bob, wait 15s, topup alice 20s, wait 15s, hangup bob]
    expect:
      flow: [msc1 -> scf eventReportBCSM eventTypeBCSM=oDisconnect receivingSideID=leg2]
      state: {alice.call: null, scf.alice.balance: 10, scf.dialogues: 0}
  - {do: [call alice bob, wait 4s, hangup alice], expect: {state: {scf.alice.balance: 6, scf.dialogues: 0}}}
  - say: A call that nobody takes is free.
    do: call alice bob answer=reject
    expect: {result: busySubscriber, flow: ["* -> * eventReportBCSM eventTypeBCSM=oCalledPartyBusy"], state: {scf.alice.balance: 6}}
  - {do: call alice bob answer=no, expect: {result: noSubscriberReply, flow: ["* -> * eventReportBCSM eventTypeBCSM=oNoAnswer"]}}
  - {do: call alice 99910100099, expect: {result: unknownSubscriber, flow: ["* -> * eventReportBCSM eventTypeBCSM=routeSelectFailure"]}}
  - say: Phase 1 has no charging, so the gsmSCF keeps the time.
    do: ['set alice "camel={scf: scf, service_key: 1}"', call alice bob, wait 7s]
    expect: {flow: ["* -> * initialDP version=1", releaseCall], never: [applyCharging], state: {alice.call: null, scf.alice.balance: 0}}
  - say: A gsmSCF that has missed the end of a call asks after it.
    do:
      - 'set alice "camel={scf: scf, service_key: 1, phase: 4}"'
      - topup alice 100s
      - call alice bob
      - fault drop from=msc1 to=scf message=any count=2
      - hangup alice
      - wait 3m
    expect: {flow: [scf -> msc1 activityTest], state: {scf.dialogues: 0, scf.alice.balance: 40}}
  - {do: [restart scf], expect: {state: {scf.alice.balance: 40}}}
  - {do: load mix=call rate=20 count=10 subscribers=crowd, expect: {state: {scf.accounts: ">= 2", scf.dialogues: 0}}}
