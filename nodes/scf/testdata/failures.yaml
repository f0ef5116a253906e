title: The default handling, and CAP in send and in faults
network: network.yaml
steps:
  - do: [attach alice a1, attach bob b1, fault drop operation=initialDP count=1, call alice bob]
    expect: {state: {alice.call.state: active, scf.asked: 0, msc1.dialogues: 0}}
  - do:
      - hangup alice
      - 'set alice "camel={scf: scf, service_key: 1, phase: 3, default_handling: release}"'
      - fault delay 8s operation=initialDP count=1
      - call alice bob
    expect: {result: timeout}
  - {do: wait 10s, expect: {state: {scf.dialogues: 0}}}
  - {do: [set msc1 timers.tssf=15s, fault delay 8s operation=initialDP count=1, call alice bob, hangup alice]}
  - say: A call whose next period does not come is cut.
    do: [call alice bob, fault drop operation=applyCharging count=1, wait 80s]
    expect: {flow: [msc1 -> scf abort], state: {alice.call: null, scf.dialogues: 0}}
  - {do: [fail scf, call alice bob], expect: {result: unreachable}}
  - {do: [recover scf, send msc1 scf initialDP serviceKey=9], expect: {result: missingCustomerRecord}}
  - {do: send msc1 scf initialDP serviceKey=1, expect: {result: missingParameter}}
  - do: send msc1 scf initialDP serviceKey=2 calledPartyNumber=bob version=2
    expect: {flow: [scf -> msc1 connect destinationRoutingAddress.0.digits=99910100003]}
  - {do: send msc1 hlr initialDP serviceKey=1, expect: {result: refused}}
  - say: A restart of the MSC leaves nothing at the gsmSCF.
    do: [topup alice 5m, call alice bob, restart msc1, wait 5m]
    expect: {state: {scf.dialogues: 0}}
