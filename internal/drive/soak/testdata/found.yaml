version: 1
title: What soaks have found
steps:
  - say: A phone that was away from its SGSN when its update fell due makes that up.
    do: [gprs-attach alice a1, attach alice x1, wait 8h, attach alice a1]
    expect:
      state: {sgsn1.alice.attached: true}

  - say: A cancellation that gets a senseless answer is sent again.
    do: [fault error operation=cancelLocation count=1, move alice b1, wait 2m]
    expect:
      state: {vlr1.alice: none}

  - say: A submission that the network delivers twice is stored once.
    do: [attach bob a1, fault duplicate operation=mo-ForwardSM count=1, sms bob alice once]
    expect:
      state: {alice.inbox.count: 1}

  - say: A change that overtakes the end of an update is not lost.
    do:
      - fault reorder operation=updateLocation message=answer count=1
      - after 200ms set bob barring=interzonalOGCallsBarred
      - move bob c1
    expect:
      state: {vlr3.bob.barring: interzonalOGCallsBarred}

  - say: A change whose answer is lost, and which is then taken back, is taken back at the VLR too.
    do: [fault drop operation=insertSubscriberData message=answer count=1, set alice barring=interzonalOGCallsBarred, set alice barring=none, wait 2m]
    expect:
      state: {vlr2.alice.barring: none}

  - say: An HLR that goes down while it tells the VLR of a change still tells the SGSN.
    do:
      - gprs-attach alice b1
      - fault drop to=vlr2 count=1
      - after 1s fail hlr1
      - after 2s recover hlr1
      - after 0s set alice barring=interzonalOGCallsBarred
      - wait 10m
    expect:
      state: {sgsn1.alice.barring: interzonalOGCallsBarred, vlr2.alice.barring: interzonalOGCallsBarred}

  - say: A change that reaches the VLR after the data of a later update is set right.
    do:
      - fault delay 2s operation=insertSubscriberData message=begin to=vlr2 count=1
      - after 0s set alice barring=none
      - after 100ms set alice barring=interzonalOGCallsBarred
      - after 200ms restart vlr2
      - after 300ms attach alice b1
      - wait 10m
    expect:
      state: {vlr2.alice.barring: interzonalOGCallsBarred}

  - say: A purge that an attach overtakes does not leave the phone unreachable for good.
    do: [fault delay 1s operation=purgeMS count=1, after 10ms attach bob c1, purge bob, wait 4h]
    expect:
      state: {hlr1.bob: {vlr: vlr3, purged: false}}

  - say: A centre that knows nothing of GPRS, and has been sent to the SGSN in vain, gets the MSC again.
    do:
      - set smsc1 map_version=2
      - gprs-attach carol a1
      - coverage carol off
      - sms bob carol twice
      - gprs-detach carol
      - coverage carol on
      - fault drop operation=alertServiceCentre
      - attach carol a1
      - fault clear
      - wait 2h
    expect:
      state: {carol.inbox.count: 1, audit: {leaks: none, disagreements: none}}
