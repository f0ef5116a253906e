version: 1
title: Who may know where you are
steps:
  - attach alice a1
  - attach bob a1
  - place alice 52.524 13.405

  - say: >-
      A fleet company asks the GMLC for Alice. The GMLC asks her HLR which MSC serves her, and then that
      MSC. The MSC pages her phone, and the SMLC turns its timing advance into a ring round the mast. Her
      subscription lets anybody ask, so she notices nothing.
    do: locate alice client=fleet
    expect:
      flow:
        - gmlc1 -> hlr1 sendRoutingInfoForLCS
        - gmlc1 -> msc1 provideSubscriberLocation
        - msc1 -> alice paging
      value: {method: ta, shape: arc}

  - say: >-
      Bob has made no exception, and then the answer is no. It is the MSC that decides, from the data that
      the HLR gave its VLR. His phone is not even paged.
    do: locate bob client=fleet
    expect:
      result: unauthorizedLCSClient
      never: [msc1 -> bob paging]
    question: The error has a parameter that says why. Which diagnostic does it give?
    answer: clientNotInMSPrivacyExceptionList
    hints:
      - The key ! selects the last error on the ladder.
      - → opens its fields.

  - say: The emergency services may override privacy.
    do: locate bob client=psap
    expect:
      flow: [gmlc1 -> msc1 provideSubscriberLocation privacyOverride=true]

  - say: But only in their own country. An MSC abroad does not take a foreign GMLC's word for it.
    do: [move bob x1, locate bob client=psap]
    expect:
      result: unauthorizedLCSClient
      value: {diagnostic: privacyOverrideNotApplicable}

  - say: >-
      Back home, Bob lets the fleet company ask, as long as he is asked each time. The HLR sends that to the
      VLR. This time he says no.
    do: [move bob a1, set bob privacy.call_unrelated.clients.fleet=verify, consent bob deny, locate bob client=fleet]
    expect:
      result: unauthorizedLCSClient
      flow:
        - hlr1 -> vlr1 insertSubscriberData
        - msc1 -> bob lcsLocationNotification
        - bob -> msc1 lcsLocationNotificationResult

  - task: Have the fleet company locate Bob, so that he is told but not asked.
    hints:
      - The last step set an action for this client, and then located him. Another action is needed.
      - The actions are allow, deny, notify, verify-or-allow and verify.
    forbid: [consent, locate psap, send]
    do: [set bob privacy.call_unrelated.clients.fleet=notify, locate bob client=fleet]
    expect:
      flow: [msc1 -> bob lcsLocationNotification, msc1 -> gmlc1 provideSubscriberLocation result]
    points: 2

  - task: Alice has had enough of being found by anybody. Change that, and show that the fleet company is now refused.
    hints:
      - Make her subscription like Bob's at the start. show hlr1.alice has the key.
      - The value for no exception at all is none.
    forbid: [fault, send]
    do: [set alice privacy=none, locate alice client=fleet]
    expect:
      result: unauthorizedLCSClient
      state: {hlr1.alice.privacy: none}
