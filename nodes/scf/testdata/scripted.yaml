# tshark: camel.local=49
# tshark: camel.callConnectedElapsedTimeValue=200
title: The gsmSSF obeys a scripted gsmSCF
network: network.yaml
steps:
  - say: It plays an announcement, and is given more time for that.
    do:
      - attach alice a1
      - attach bob b1
      - attach carol c1
      - 'set alice "camel={scf: peer, phase: 4}"'
      - >-
        set peer rules="[{on: initialDP, invoke: [{operation: resetTimer, argument: {timervalue: 2}},
        {operation: connectToResource, argument: {resourceAddress: {none: true}}},
        {operation: playAnnouncement, argument: {informationToSend: {tone: {toneID: 1, duration: 20}}}}]},
        {on: specializedResourceReport, invoke: [{operation: disconnectForwardConnection}, {operation: releaseCall, argument: {allCallSegments: 21}}]}]"
      - call alice bob
    expect: {result: callBarred, flow: [playAnnouncement, specializedResourceReport, releaseCall], state: {peer.dialogues: 0}}
  - say: It cuts a call by itself, and reports on that.
    do:
      - 'set alice "camel={scf: peer, phase: 2}"'
      - >-
        set peer rules="[{on: initialDP, invoke: [
        {operation: furnishChargingInformation, argument: {fCIBCCCAMELsequence1: {freeFormatData: cafe}}},
        {operation: callInformationRequest, argument: {requestedInformationTypeList: [callConnectedElapsedTime, callStopTime, callAttemptElapsedTime, releaseCause]}},
        {operation: applyCharging, argument: {timeDurationCharging: {maxCallPeriodDuration: 200, releaseIfdurationExceeded: true, tariffSwitchInterval: 15}}},
        {operation: continue}]}]"
      - call alice bob
      - wait 21s
    expect:
      flow: [msc1 -> peer applyChargingReport legActive=false timeSinceTariffSwitch=50]
      state: {alice.call: null, bob.call: null, peer.dialogues: 0}
  - say: It gives up ringing when told to, and tries another number. It holds the caller when that party hangs up, too.
    do:
      - >-
        set peer rules="[{on: initialDP, invoke: [{operation: requestReportBCSMEvent, argument: {bcsmEvents: [
        {eventTypeBCSM: oNoAnswer, monitorMode: interrupted, dpSpecificCriteria: {applicationTimer: 10}}]}}, {operation: continue}]},
        {on: eventReportBCSM, match: {eventTypeBCSM: oNoAnswer}, invoke: [{operation: requestReportBCSMEvent, argument: {bcsmEvents: [
        {eventTypeBCSM: oDisconnect, monitorMode: interrupted, legID: {sendingSideID: leg2}}]}}, {operation: connect, argument: {destinationRoutingAddress: carol}}]},
        {on: eventReportBCSM, invoke: {operation: connect, argument: {destinationRoutingAddress: bob}}}]"
      - call alice bob answer=no
    expect: {state: {carol.call.with: alice, bob.call: null}}
  - {do: hangup carol, expect: {state: {bob.call.with: alice, alice.call.state: active, peer.dialogues: 0}}}
  - {do: hangup bob, expect: {state: {alice.call: null}}}
  - say: What does not fit the call is refused, and a dialogue that ends without an instruction has failed.
    do:
      - >-
        set peer rules="[{on: initialDP, invoke: [{operation: playAnnouncement, argument: {informationToSend: {tone: {toneID: 1}}}},
        {operation: requestReportBCSMEvent, argument: {bcsmEvents: [{eventTypeBCSM: tAnswer, monitorMode: interrupted}]}}]}]"
      - call alice bob
      - hangup alice
    expect: {flow: ["* -> * playAnnouncement error unexpectedComponentSequence", msc1 -> peer abort]}
  - do: ['set alice "camel={scf: peer, default_handling: release}"', set peer rules=none, call alice bob]
    expect: {result: aborted}
  - say: Events that are armed for a call that has gone keep no dialogue open.
    do:
      - >-
        set peer rules="[{on: [initialDP, eventReportBCSM], invoke: [{operation: requestReportBCSMEvent, argument: {bcsmEvents: [
        {eventTypeBCSM: oDisconnect, monitorMode: interrupted, legID: {sendingSideID: leg1}}]}}, {operation: continue}]}]"
      - call alice bob
      - hangup alice
    expect: {state: {msc1.dialogues: 0, peer.dialogues: 0}}
