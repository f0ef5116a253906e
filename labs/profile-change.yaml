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

  - say: A VLR that cannot give a service names it in its result, and the HLR takes note.
    do: [set vlr1 unsupported=automaticFacsimileGroup3, "set alice teleservices=telephony,automaticFacsimileGroup3"]
    expect:
      flow: [vlr1 -> hlr1 insertSubscriberData result teleserviceList=automaticFacsimileGroup3]
      state: {hlr1.alice.unsupported: [automaticFacsimileGroup3]}

  - task: End Alice's subscription. Which operation takes her out of the VLR?
    hint: withdraw alice
    do: withdraw alice
    expect:
      flow: [hlr1 -> vlr1 cancelLocation cancellationType=subscriptionWithdraw]
      state: {vlr1.alice: none}
