# transport: memory
version: 1
title: "Repair: one of three new cards fails"
variants:
  fault:
    - {bad: card-2, ahead: card-3, key: bbbbbbbb22222222bbbbbbbb22222222}
    - {bad: card-3, ahead: card-1, key: cccccccc33333333cccccccc33333333}
    - {bad: card-1, ahead: card-2, key: aaaaaaaa11111111aaaaaaaa11111111}
    - {bad: card-2, ahead: card-1, key: bbbbbbbb22222222bbbbbbbb22222222}
    - {bad: card-3, ahead: card-2, key: cccccccc33333333cccccccc33333333}
    - {bad: card-1, ahead: card-3, key: aaaaaaaa11111111aaaaaaaa11111111}
network:
  plmns:
    home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
  nodes:
    hlr1: {type: hlr, pc: 101, gt: "99910000001"}
    vlr1: {type: vlr, pc: 111, gt: "99910000011"}
    msc1: {type: msc, pc: 112, gt: "99910000012"}
  cells:
    a1: {msc: msc1, lac: 100, ci: 1}
  subscribers:
    - {name: card-1, imsi: "001010000000101", msisdn: "99910100101", ki: aaaaaaaa11111111aaaaaaaa11111111}
    - {name: card-2, imsi: "001010000000102", msisdn: "99910100102", ki: bbbbbbbb22222222bbbbbbbb22222222}
    - {name: card-3, imsi: "001010000000103", msisdn: "99910100103", ki: cccccccc33333333cccccccc33333333}
setup:
  - set $bad ki=0123456789abcdef0123456789abcdef
  - set $ahead sqn=500000
  - attach $ahead a1
  - detach $ahead
  - purge $ahead
  - set $ahead sqn=1
steps:
  - say: A shop has three new SIM cards, card-1, card-2 and card-3. It says that one of them is no good.
    task: Try them in cell a1 until you meet that one.
    hints:
      - Each is in a phone of the same name, which must be switched on.
      - The verb is attach. Then comes who, and then the cell.
    forbid: [set, fault, send]
    do: [attach $ahead a1, attach $bad a1]
    expect:
      result: illegalSubscriber

  - question: Which side found that something was wrong?
    choices: [The card distrusted the network, The VLR got a wrong response, The HLR did not know the IMSI]
    answer: The card distrusted the network
    hints:
      - Read the dotted arrows after authenticationRequest. Did the phone ever give a response?
      - Select the phone's reply, and read what it means. help AUTN says more.

  - question: A second card also objects to its first challenge, and gets through all the same. Which?
    answer: $ahead
    hints:
      - Try those that you have not tried yet, and compare the ladders.
      - Look for a card that needs sendAuthenticationInfo twice.
    points: 2

  - say: |
      The maker's delivery note has these keys:
      card-1 aaaaaaaa11111111aaaaaaaa11111111
      card-2 bbbbbbbb22222222bbbbbbbb22222222
      card-3 cccccccc33333333cccccccc33333333
    task: Repair the fault, and get the card attached.
    hints:
      - A card cannot be changed. Somebody has mistyped its key at the HLR.
      - set changes a subscriber at the HLR, and the key is called ki. Then switch the phone on again.
    forbid: [set authenticate, provision, send]
    do: [set $bad ki=$key, attach $bad a1]
    expect:
      flow: [$bad -> msc1 authenticationResponse]
      state: {$bad.state: attached}
    points: 3
