version: 1
network: network.yaml
# tshark: gsm_old.localValue=86 gsm_map.lcs.lcs_Event=3
steps:
  - attach alice a1
  - say: A phone that is available is located at once.
    do: locate alice client=fleet type=deferred
    expect:
      flow:
        - msc1 -> gmlc1 provideSubscriberLocation result deferredmt-lrResponseIndicator=true
        - msc1 -> gmlc1 subscriberLocationReport lcs-Event=deferredmt-lrResponse
      state: {gmlc1.alice.reports: 1, gmlc1.deferred: 0}
  - do: [detach alice, locate alice client=fleet type=deferred shapes=circle]
    expect: {never: ["* -> * subscriberLocationReport"], state: {gmlc1.alice.deferred: 1, vlr1.alice.deferred: 1}}
  - do: attach alice a1
    expect:
      flow: [msc1 -> alice locationUpdatingAccept, msc1 -> gmlc1 subscriberLocationReport]
      state: {gmlc1.alice.estimate.shape: circle, gmlc1.alice.reports: 2, vlr1.alice.deferred: 0}

  - say: If she turns up elsewhere, the GMLC starts again there.
    do: [coverage alice off, locate alice client=fleet type=deferred, move alice b1, coverage alice on]
    expect:
      flow:
        - msc1 -> gmlc1 subscriberLocationReport terminationCause=mt-lrRestart deferredmt-lrData.lcsLocationInfo.networkNode-Number=msc2
        - gmlc1 -> msc2 provideSubscriberLocation
        - msc2 -> gmlc1 subscriberLocationReport
      state: {gmlc1.alice.reports: 3, gmlc1.deferred: 0}

  - do: [detach alice, locate alice client=fleet type=deferred, locate alice client=fleet type=cancel, attach alice b1]
    expect: {never: ["* -> * subscriberLocationReport"], state: {gmlc1.deferred: 0}}
  - {do: locate alice client=fleet type=cancel, expect: {result: unexpectedDataValue}}

  - say: Privacy is checked again when the time comes.
    do: [detach alice, locate alice client=fleet type=deferred, set alice privacy=none, attach alice b1]
    expect: {state: {gmlc1.alice.failure: privacyViolation, gmlc1.alice.estimate: null}}
  - {do: locate alice client=fleet type=deferred, expect: {result: unauthorizedLCSClient, state: {gmlc1.deferred: 0}}}

  - do: [set alice privacy=universal, detach alice, locate alice client=fleet type=deferred, purge alice]
    expect: {state: {gmlc1.alice.failure: absentSubscriber, gmlc1.deferred: 0}}
  - say: A request lapses after a day.
    do: [set vlr2 timers.purge=0, attach alice b1, detach alice, locate alice client=fleet type=deferred, wait 25h]
    expect: {state: {gmlc1.deferred: 0, vlr2.alice.deferred: 0}}
  - say: A request outlasts the GMLC's restart, and that of an SGSN ends it with a word to the client.
    do: [locate alice client=fleet type=deferred, restart gmlc1, attach alice b1]
    expect: {state: {gmlc1.alice.event: deferredmt-lrResponse, gmlc1.alice.failure: none, gmlc1.deferred: 0}}
  - do: [gprs-attach alice b1, gprs-detach alice, locate alice client=fleet type=deferred domain=ps, restart sgsn1]
    expect: {state: {gmlc1.alice.failure: networkTermination, gmlc1.deferred: 0}}

  - say: A report without a reference number is for its client's request.
    do:
      - detach alice
      - locate alice client=fleet type=deferred
      - "send msc2 gmlc1 subscriberLocationReport {lcs-Event: deferredmt-lrResponse, lcs-ClientID: {lcsClientType: emergencyServices}, lcsLocationInfo: {networkNode-Number: msc2}, imsi: alice, deferredmt-lrData: {deferredLocationEventType: [msAvailable], terminationCause: congestion}}"
    expect: {result: unknownOrUnreachableLCSClient, state: {gmlc1.deferred: 1}}
  - do: "send msc2 gmlc1 subscriberLocationReport {lcs-Event: deferredmt-lrResponse, lcs-ClientID: {lcsClientType: valueAddedServices}, lcsLocationInfo: {networkNode-Number: msc2}, imsi: alice, deferredmt-lrData: {deferredLocationEventType: [msAvailable], terminationCause: congestion}}"
    expect: {state: {gmlc1.deferred: 0, gmlc1.alice.failure: congestion}}
