version: 1
title: A call from the fixed network
network:
  plmns:
    home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
  nodes:
    city: {type: exchange, pc: 201, gt: "99930000001", numbers: ["99930"], gateway: msc1, circuits: {msc1: 1-4}}
    hlr1: {type: hlr, pc: 101, gt: "99910000001"}
    vlr1: {type: vlr, pc: 111, gt: "99910000011"}
    msc1: {type: msc, pc: 112, gt: "99910000012", vlr: vlr1}
    vlr2: {type: vlr, pc: 121, gt: "99910000021"}
    msc2: {type: msc, pc: 122, gt: "99910000022", vlr: vlr2}
  cells:
    a1: {msc: msc1, lac: 100, ci: 1, lat: 52.520, lon: 13.400}
    b1: {msc: msc2, lac: 200, ci: 1, lat: 52.510, lon: 13.440}
  subscribers:
    - {name: bob, imsi: "001010000000002", msisdn: "99910100002"}
steps:
  - attach bob b1

  - say: >-
      Somebody at a fixed line dials Bob's number. The exchange, city, speaks only ISUP and cannot ask an HLR.
      It takes a circuit to msc1, which acts as the gateway: it asks where Bob is, and takes a second circuit.
    do: call 99930555123 bob
    expect:
      flow:
        - city -> msc1 IAM calledPartyNumber=bob
        - msc1 -> hlr1 sendRoutingInfo
        - hlr1 -> vlr2 provideRoamingNumber
        - msc1 -> msc2 IAM callingPartyNumber=99930555123
        - msc2 -> msc1 ACM
        - msc1 -> city ACM
        - msc1 -> city ANM
      state: {bob.call.with: "99930555123", msc1.circuits: 2}
    question: The first IAM is for Bob's own number. Which number is the second one for?
    answer: {show: vlr2.roaming_numbers.first}
    hints:
      - The gateway has it from the result of sendRoutingInfo.
      - Select the IAM from msc1 to msc2, and look for calledPartyNumber.

  - say: A second caller does not get through. No MAP error reaches the fixed network, only a cause in a release.
    do: call 99930555124 bob
    expect:
      result: busySubscriber
      flow: [msc2 -> msc1 REL cause=17, msc1 -> city REL cause=17, city -> msc1 RLC]
    question: Which cause value tells the exchange that Bob is busy?
    answer: "17"
    hints:
      - Bob's MSC gives it, and the gateway passes it on.
      - Select the REL from msc1 to city, and look for cause.

  - say: The caller hangs up. Each of the two circuits is released, and confirmed, on its own.
    do: hangup 99930555123
    expect:
      flow: [city -> msc1 REL cause=16, msc1 -> city RLC, msc1 -> msc2 REL, msc2 -> msc1 RLC]
      state: {bob.call: none, msc1.circuits: 0}

  - say: The gateway's operator blocks all four circuits for maintenance. The exchange now has no way to Bob, and does not try.
    do: [circuits block msc1 city, call 99930555123 bob]
    expect:
      result: refused
      flow: [msc1 -> city CGB, city -> msc1 CGBA]
      never: [city -> msc1 IAM]

  - task: Put circuit 3 alone back into service, and call Bob from the fixed line again.
    hints:
      - Only the switch that has blocked a circuit can unblock it.
      - The command is like the one that blocked them, with the circuit's code at the end.
    forbid: [set]
    do: [circuits unblock msc1 city 3, call 99930555123 bob]
    expect:
      flow: [city -> msc1 IAM cic=3]
      state: {city.trunks.msc1.blocked_by_peer: 3, bob.call.state: active}
    points: 2
