version: 1
title: Finding a caller in an emergency
steps:
  - attach bob a1
  - place bob 52.517 13.408

  - say: >-
      Bob lets nobody locate him, but now he calls for help. The call is put through at once. Meanwhile the
      MSC gets a quick estimate from the SMLC and, without being asked, reports it to the GMLC for the
      emergency centre.
    do: emergency bob
    expect:
      flow:
        - bob -> msc1 emergencySetup
        - msc1 -> smlc1 performLocationRequest
        - msc1 -> gmlc1 subscriberLocationReport lcs-Event=emergencyCallOrigination
      state: {gmlc1.bob.client: psap}

  - say: Bob is in a moving car, and his call is handed to another MSC.
    do: [place bob 52.512 13.433, move bob b1]
    expect:
      flow: [msc1 -> msc2 prepareHandover]

  - say: >-
      The centre asks again. The report told the GMLC which MSC has the call, so the HLR is not needed. That
      MSC no longer hears the phone, and passes the question on through the handover's dialogue.
    do: locate bob client=psap
    expect:
      flow:
        - gmlc1 -> msc1 provideSubscriberLocation
        - msc1 -> msc2 forwardAccessSignalling
        - msc2 -> smlc1 performLocationRequest
        - msc2 -> msc1 processAccessSignalling
      never: [gmlc1 -> hlr1 sendRoutingInfoForLCS]
    question: Which node had the SMLC measure this time?
    answer: msc2
    hints:
      - It is the one that can hear the phone.
      - Look for the sender of Perform Location Request.

  - task: The accident is where the call began. Have the centre ask for that position.
    hints:
      - It is the last step's command with one more option. help locate lists them.
      - The option is type.
    forbid: [send]
    do: locate bob client=psap type=initial
    expect:
      flow: [gmlc1 -> msc1 provideSubscriberLocation locationEstimateType=initialLocation]
    points: 2

  - task: Help has come. End the call.
    hints:
      - help lists the commands. This one is among the services.
      - In panel 4, the key X proposes it for the chosen phone.
    forbid: [send]
    do: hangup bob
    expect:
      flow: [msc1 -> gmlc1 subscriberLocationReport lcs-Event=emergencyCallRelease]

  - question: The MSC has sent the GMLC a second report. Which lcs-Event does it name?
    answer: emergencyCallRelease
    hints:
      - Select the last subscriberLocationReport with P.
      - → opens its fields.
