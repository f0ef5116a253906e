# transport: memory
version: 1
title: "Repair: no service abroad"
variants:
  who: [alice, bob]
  fault:
    - {stp: stp-abroad, digits: "99910", plan: e214, wrong: msc9, right: stp-home, result: unreachable}
    - {stp: stp-home, digits: "999100000000001-999100000000003", plan: e214, wrong: eir1, right: hlr1, result: unreachable}
    - {stp: stp-home, digits: "99020", plan: e164, wrong: smsc1, right: stp-abroad, result: timeout}
setup:
  - route set $stp $digits plan=$plan to=$wrong
steps:
  - say: >-
      You are on duty at the operators' joint help desk. Since last night's work on the signalling
      network, travellers have had no service abroad. Their subscriptions are in order.
    task: See it for yourself. Switch $who on in cell x1.
    hints:
      - Change nothing yet. First watch what goes wrong.
      - The verb is attach. Then comes who, and then the cell.
    forbid: [route set, route remove, set, fault, fail, send]
    do: attach $who x1
    expect:
      result: $result
      flow: [$who -> msc9 locationUpdatingRequest]

  - question: A message has gone astray. At which node did it end up?
    answer: $wrong
    hints:
      - Follow the solid arrows. Which node got something that was not meant for it?
      - The key ! selects the last error on the ladder. Go on upwards, to where a message was dropped.
    points: 2

  - question: Which STP has the wrong route?
    choices: [stp-home, stp-abroad]
    answer: $stp
    hints:
      - 7 shows the way that the selected message took. The last STP on it chose the node.
      - route list shows what each STP does with a title.

  - task: Repair the route, and get both $who and crowd-0 registered abroad.
    hints:
      - Open the stray message with →. Its called address, under sccp, has the digits and the numbering plan.
      - route list $stp shows the entry that fits them. help route says how to set one.
      - route set $stp $digits plan=$plan to=..., and then attach both phones.
    forbid: [provision, set, send]
    do: [route set $stp $digits plan=$plan to=$right, attach $who x1, attach crowd-0 x1]
    expect:
      state: {hlr1.$who.vlr: vlr9, hlr1.crowd-0.vlr: vlr9}
    points: 3
