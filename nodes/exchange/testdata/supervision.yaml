# tshark: isup.message_type=24 isup.range_indicator=2
title: Blocking, reset and dual seizure
network: network.yaml
steps:
  - do: [attach alice a1, attach bob b1, call 99930555001 bob]
  - do: circuits block msc1 city
    expect: {flow: [msc1 -> city CGB, msc1 -> city BLO cic=5, city -> msc1 CGBA, city -> msc1 BLA], state: {bob.call.state: active, city.trunks.msc1.blocked_by_peer: 3}}
  - {do: call 99930555002 alice, expect: {result: refused, never: [IAM]}}
  - say: A reset ends the calls, and the blocking outlasts it at either end.
    do: circuits reset city msc1
    expect: {flow: [msc1 -> city GRA rangeAndStatus.status=03], state: {bob.call: none, city.trunks.msc1: {blocked_by_peer: 3, clearing: 0}}}
  - {do: restart msc1, expect: {flow: [msc1 -> city GRS, msc1 -> city CGB], state: {city.trunks.msc1.blocked_by_peer: 3}}}
  - {do: circuits unblock msc1 city 1-2, expect: {flow: [msc1 -> city CGU, city -> msc1 CGUA], state: {city.trunks.msc1.blocked_by_peer: 1}}}
  - {do: [fault drop operation=BLO count=1, circuits block msc1 city 2], expect: {result: timeout, flow: [msc1 -> city BLO, msc1 -> city BLO]}}
  - circuits unblock msc1 city 2
  - say: An IAM that meets a blocking goes again on another circuit.
    do: [wait 1s, fault drop operation=BLO count=1, after 1s circuits block msc1 city 2, after 2s call 99930555001 bob, wait 1m, hangup bob]
    expect: {flow: [city -> msc1 IAM cic=2, msc1 -> city BLO cic=2, city -> msc1 REL cic=2, city -> msc1 IAM cic=1, msc1 -> city ANM]}
  - say: Both ends take the one circuit that is left. It is odd, so the lower point code keeps it.
    do: [fault delay 2s operation=IAM from=city count=1, after 1s call 99930555001 bob, after 2s call alice 99930555002, wait 1m]
    expect: {flow: [msc1 -> city IAM cic=1, city -> msc1 ANM cic=1, city -> msc1 IAM cic=1], never: [REL], state: {alice.call.state: active, bob.call: none}}
  - do: [hangup alice, circuits block msc1 city 1, circuits unblock msc1 city 2]
  - say: The higher point code keeps an even one.
    do: [fault delay 2s operation=IAM from=city count=1, after 1s call 99930555001 bob, after 2s call alice 99930555002, wait 1m]
    expect: {flow: [msc1 -> city IAM cic=2, city -> msc1 IAM cic=2], never: [REL], state: {bob.call.with: "99930555001", alice.call: none}}
  - say: A call outlasts the listing of its circuit, and is released as any other.
    do: ['set city circuits="{msc1: 9}"', hangup bob]
    expect: {flow: [city -> msc1 RLC cic=2], never: [UCIC], state: {city.calls: 0}}
