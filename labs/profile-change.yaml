version: 1
title: The operator changes a profile
steps:
  - attach alice a1

  - say: >-
      The VLR works from its copy of the profile, so the HLR must pass on each change. It sends only
      the difference: here, that her international calls are barred.
    do: set alice barring=internationalOGCallsBarred
    expect:
      flow: [hlr1 -> vlr1 insertSubscriberData subscriberStatus=operatorDeterminedBarring]
      state: {vlr1.alice.barring: [internationalOGCallsBarred]}

  - say: What is taken away travels in another operation.
    do: set alice teleservices=telephony
    expect:
      flow: [hlr1 -> vlr1 deleteSubscriberData]
      state: {vlr1.alice.teleservices: [telephony]}
    question: Which one?
    answer: deleteSubscriberData
    hints:
      - The HLR invokes it. Type answer and then its name.
      - P selects the previous message on the wire.

  - say: A VLR that cannot give a service names it in its result, and the HLR takes note.
    do: [set vlr1 unsupported=automaticFacsimileGroup3, "set alice teleservices=telephony,automaticFacsimileGroup3"]
    expect:
      flow: [vlr1 -> hlr1 insertSubscriberData result teleserviceList=automaticFacsimileGroup3]
      state: {hlr1.alice.unsupported: [automaticFacsimileGroup3]}

  - task: Lift Alice's barring again, in the VLR too.
    hints:
      - Step 2 set it. The HLR tells the VLR by itself.
      - The value for an empty list is none.
    forbid: [send, provision]
    do: set alice barring=none
    expect:
      state: {hlr1.alice.barring: none, vlr1.alice.barring: none, vlr1.alice.attached: true}

  - task: End Alice's subscription while the VLR still serves her.
    hints:
      - It is a thing that the operator does. help lists the commands by area.
      - The verb is the opposite of provision.
    forbid: [send]
    do: withdraw alice
    expect:
      flow: [hlr1 -> vlr1 cancelLocation cancellationType=subscriptionWithdraw]
      state: {vlr1.alice: none}

  - question: Which operation took her out of the VLR?
    answer: cancelLocation
    hints:
      - It is not the one that takes away a single service.
      - Read the HLR's last invoke on the ladder.

  - question: The same operation follows every move to another VLR. Which value in its argument tells the VLR that this is no move?
    answer: subscriptionWithdraw
    hints:
      - Select the invoke with P, and open it with →.
      - It is the value of the field cancellationType.
