# tshark: gsm_old.localValue=22 e164.msisdn=99910100002
# tshark: gsm_old.localValue=4 e212.imsi=001010000000002
# tshark: gsm_old.localValue=22 e164.msisdn=99910777000
title: A call is routed, answered and released
steps:
  - do: [attach alice a1, attach bob b1, attach carol a2, set vlr2 roaming_numbers.first=99910777000 roaming_numbers.count=2]
  - do: call alice bob
    expect:
      flow:
        - alice -> msc1 setup
        - msc1 -> hlr1 sendRoutingInfo msisdn=99910100002
        - hlr1 -> vlr2 provideRoamingNumber imsi=bob msc-Number=99910000022
        - vlr2 -> hlr1 provideRoamingNumber result roamingNumber=99910777000
        - hlr1 -> msc1 sendRoutingInfo result
        - msc1 -> msc2 initialAddress
        - msc2 -> bob paging
        - msc2 -> msc1 addressComplete
        - bob -> msc2 connect
        - msc2 -> msc1 answer
        - msc1 -> alice connect
      state:
        alice.call: {state: active, direction: outgoing, with: bob, anchor: msc1}
        bob.call: {state: active, direction: incoming, with: alice, cell: b1}
        msc1: {calls: 1, channels: 1, circuits: 1, dialogues: 0}
        b1.channels: 1
        vlr2.roaming_numbers.free: 2
  - do: call carol bob
    expect: {result: busySubscriber, never: [msc2 -> bob paging], state: {carol.call: none, bob.call.with: alice}}
  - do: call alice carol
    expect: {result: refused}
  - do: call carol carol
    expect: {result: busySubscriber}
  - do: 'send smsc1 hlr1 anyTimeInterrogation {subscriberIdentity: {imsi: bob}, requestedInfo: {subscriberState: true}, gsmSCF-Address: smsc1}'
    expect: {value: {subscriberInfo: {subscriberState: {camelBusy: true}}}}
  - say: A call excuses its phones from periodic updates, and they catch up afterwards.
    do: wait 10h
    expect: {never: [alice -> msc1 locationUpdatingRequest], state: {vlr1.alice.attached: true, alice.call.state: active}}
  - do: hangup bob
    expect:
      flow: [bob -> msc2 disconnect, msc2 -> msc1 release, msc1 -> alice disconnect, msc1 -> alice releaseComplete, alice -> msc1 locationUpdatingRequest]
      state: {alice.call: none, bob.call: none, msc1.calls: 0, msc2.circuits: 0, a1.channels: 0, b1.channels: 0}
  - hangup bob
  - say: Within one MSC no circuit is drawn.
    do: call alice 99910100003
    expect: {never: [msc1 -> msc1 initialAddress], state: {msc1.calls: 2, carol.call.with: alice}}
