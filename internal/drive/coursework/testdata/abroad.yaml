version: 1
title: No service abroad
variants:
  who: [alice, bob]
  trouble:
    - {cause: set $who roaming=false, error: roamingNotAllowed, repair: set $who roaming=true}
    - {cause: withdraw $who, error: unknownSubscriber, repair: provision $who}
setup:
  - attach crowd-0 x1
  - $cause
steps:
  - question: The phone of $who finds no service in cell x1, where others work. Which error is the cause?
    answer: $error
    hints: [Make it happen again and watch., Read the last answer that the HLR sends.]
    points: 2

  - task: Get $who onto the network in that cell.
    forbid: [send]
    do: [$repair, attach $who x1]
    expect:
      state: {hlr1.$who.vlr: vlr9}
    points: 3

  - question: Which VLR holds $who now?
    answer: {show: hlr1.$who.vlr}
    choices: [vlr1, vlr2, vlr9]
