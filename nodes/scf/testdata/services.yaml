# tshark: camel.eventTypeBCSM=12
# tshark: camel.local=60 camel.serviceKey=1
title: Translation, screening, terminating and forwarded calls, and short messages
network: network.yaml
steps:
  - do: [attach alice a1, attach bob b1, attach carol c1, 'set alice "camel={scf: scf, service_key: 2, phase: 3}"', call alice 800]
    expect: {flow: [scf -> msc1 connect], state: {bob.call.with: alice, scf.dialogues: 0}}
  - do: [hangup alice, 'set alice "camel={scf: scf, service_key: 3, phase: 4}"', call alice bob, hangup alice]
  - {do: call alice carol, expect: {result: callBarred}}
  - say: A terminating subscription takes two interrogations, and here the callee pays.
    do: [set alice camel=none, 'set bob "camel_terminating={scf: scf, service_key: 1}"', call alice bob, wait 10s, hangup alice]
    expect:
      flow:
        - hlr -> msc1 sendRoutingInfo result t-BcsmTriggerDetectionPoint=termAttemptAuthorized
        - msc1 -> scf initialDP eventTypeBCSM=termAttemptAuthorized calledPartyNumber=99910100002
        - msc1 -> hlr sendRoutingInfo suppress-T-CSI=true
        - provideRoamingNumber
        - "* -> * eventReportBCSM eventTypeBCSM=tDisconnect receivingSideID=leg1"
      state: {vlr1.alice.camel: null, scf.bob.balance: 80, scf.alice.balance: 90}
  - say: A gateway without CAMEL passes it by, unless that is not allowed.
    do: [call carol bob, hangup carol]
    expect: {never: [initialDP]}
  - {do: ['set bob "camel_terminating={scf: scf, service_key: 3, default_handling: release}"', call carol bob], expect: {result: callBarred, never: [initialDP]}}
  - {say: Its screening goes by the caller., do: call alice bob, expect: {result: callBarred, flow: [releaseCall]}}
  - say: A leg that the gsmSCF forwards is the callee's own call.
    do:
      - 'set bob "camel_terminating={scf: scf, service_key: 2}" "camel={scf: scf, service_key: 1, phase: 2}"'
      - call alice bob
      - wait 10s
      - hangup carol
    expect:
      flow: [connect, "* -> * initialDP eventTypeBCSM=collectedInfo redirectingPartyID=99910100002 gmscAddress=99910000012"]
      state: {scf.bob.balance: 70, alice.call: null}
  - say: So is one that the HLR forwards, and one that the visited MSC does.
    do: [set bob camel_terminating=none forwarding.cfu=99910100003, call alice bob, wait 10s, hangup alice]
    expect: {flow: [msc1 -> scf initialDP calledPartyNumber=99910100003], state: {scf.bob.balance: 60}}
  - do: [set bob forwarding.cfu=none forwarding.cfb=99910100003, call alice bob answer=reject, wait 61s]
    expect: {flow: [msc2 -> scf initialDP, scf -> msc2 releaseCall], state: {scf.bob.balance: 0, alice.call: null, carol.call: null}}
  - say: A short message is paid for when the centre has taken it.
    do: ['set alice "camel_sms={scf: scf, service_key: 1}"', sms alice bob one]
    expect:
      flow: ["* -> * initialDPSMS version=3", continueSMS, mo-ForwardSM, "* -> * eventReportSMS eventTypeSMS=o-smsSubmission"]
      state: {scf.alice.balance: 50, vlr1.alice.camel_sms.phase: 3}
  - do: [fault error sm-DeliveryFailure operation=mo-ForwardSM count=1, sms alice bob lost]
    expect: {result: sm-DeliveryFailure, flow: ["* -> * eventReportSMS failureCause=sM-DeliveryFailure"], state: {scf.alice.balance: 50}}
  - {do: [sms alice bob two, sms alice bob three], expect: {result: callBarred, flow: [releaseSMS], state: {bob.inbox.count: 2}}}
  - do: ['set alice "camel_sms={scf: scf, service_key: 2, phase: 4}" "camel={scf: scf}"', sms alice bob turned]
    expect: {flow: [connectSMS], state: {carol.inbox.last: turned}}
  - {do: set alice camel_sms=none, expect: {state: {vlr1.alice.camel_sms: null, vlr1.alice.camel.phase: 1}}}
