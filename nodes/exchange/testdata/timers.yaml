title: What ISUP does about lost messages
network: network.yaml
steps:
  - do: [attach alice a1, attach bob b1]
  - {do: [fault drop operation=IAM count=1, call alice bob], expect: {result: timeout, flow: [msc1 -> msc2 REL cause=102, msc2 -> msc1 RLC]}}
  - {do: [fault drop operation=answer count=1, call alice bob], expect: {result: noSubscriberReply, flow: [msc1 -> msc2 REL cause=19], state: {bob.call: none}}}
  - say: A switch that takes long says early that the address is complete.
    do: [fault delay 20s operation=sendRoutingInfo count=1, call 99930555001 bob, hangup bob]
    expect: {flow: [msc1 -> city ACM calledStatus=0, msc1 -> msc2 IAM, msc1 -> city CPG event=1, msc1 -> city ANM]}
  - say: Without fields, addressComplete means that the phone rings.
    do: [fault delay 20s operation=sendRoutingInfo count=1, call 99930555001 bob, hangup bob]
    expect: {flow: [msc1 -> city ACM, msc1 -> msc2 initialAddress, msc1 -> city addressComplete]}
  - do: [fault drop operation=sendRoutingInfo count=1, after 0s call 99930555001 bob, wait 1m]
    expect: {flow: [msc1 -> city ACM], never: [addressComplete]}
  - do: [call alice bob, fault drop operation=REL, hangup alice, wait 1m]
    expect: {flow: [msc1 -> msc2 REL, msc1 -> msc2 REL, msc1 -> msc2 REL], state: {bob.call.state: active, msc1.trunks.msc2.clearing: 1}}
  - {do: wait 5m, expect: {flow: [msc1 -> msc2 RSC, msc2 -> msc1 RLC], state: {bob.call: none, msc1.trunks.msc2.clearing: 0}}}
  - say: A late copy of an IAM rings the phone, until the answer meets an idle circuit.
    do: [fault clear, fault duplicate 1m operation=IAM count=1, after 1s call 99930555001 bob, after 5s hangup bob, wait 2m]
    expect: {flow: [msc1 -> city REL, city -> msc1 IAM, city -> msc1 RSC], state: {bob.call: none, msc1.circuits: 0}}
  - say: A phone rings for as long as its MSC allows, unless the caller's has a T9 of its own.
    do: [fault clear, set msc2 timers.no_reply=10m, after 9m hangup alice, call alice bob answer=no]
    expect: {result: aborted, never: [msc1 -> msc2 REL cause=19]}
  - {do: [set msc1 timers.t9=2m, call alice bob answer=no], expect: {result: noSubscriberReply, flow: [msc1 -> msc2 REL cause=19]}}
