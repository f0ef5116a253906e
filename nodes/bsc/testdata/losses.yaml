title: The loss of a BSC, of a connection and of single messages
network: network.yaml
steps:
  - do: [attach alice a1, attach bob c1, call alice bob, 'ussd alice *101#', fail bsc1]
    expect: {state: {alice: {call: none, menu: false}, bob.call: none, a1.channels: 0, msc1: {connections: 0, calls: 0}, hlr1.dialogues: 0}}
  - {do: sms alice bob no, expect: {result: unreachable}}
  - {do: call bob alice, expect: {result: absentSubscriber}}
  - do: recover bsc1
    expect: {flow: [bsc1 -> msc1 reset, msc1 -> bsc1 resetAcknowledge]}
  - do: [call alice bob, restart msc1]
    expect: {flow: [msc1 -> bsc1 reset, bsc1 -> msc1 resetAcknowledge], state: {alice.call: none, bsc1.connections: 0}}
  - do: [call alice bob, coverage alice off]
    expect: {flow: [bsc1 -> msc1 clearRequest, msc1 -> bsc1 clearCommand], state: {bob.call: none}}
  - say: Nothing passes between the two, and SCCP's inactivity test finds out.
    do: [coverage alice on, call alice bob, fault drop node=bsc1, wait 20m, fault clear]
    expect: {state: {alice.call: none, bob.call: none, msc1.connections: 0, bsc1.connections: 0}}
  - do: [fault drop operation=authenticationResponse count=1, attach alice a1]
    expect: {result: aborted, flow: [msc1 -> bsc1 clearCommand], state: {alice.state: searching}}
  - {do: wait 20s, expect: {state: {alice.state: attached}}}
  - do: [fault drop operation=clearCommand count=1, 'ussd alice *#100#']
    expect: {state: {msc1.connections: 0, bsc1.connections: 0}}
  - say: A message that comes twice counts once.
    do: [fault duplicate operation=rpData, fault duplicate operation=register, sms alice bob once, 'ussd alice *#100#']
    expect: {state: {bob.inbox.count: 1, smsc1.accepted: 1}}
  - do: [fault clear, call alice bob, fault drop operation=handoverCommand count=1, move alice a2]
    expect: {result: timeout, state: {alice.call: {state: active, cell: a1}, a2.channels: 0}}
  - hangup alice
