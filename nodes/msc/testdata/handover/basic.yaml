# tshark: gsm_old.localValue=68 gsm_a.bssmap.msgtype=0x10 e212.imsi=001010000000001
# tshark: gsm_old.localValue=68 gsm_a.bssmap.msgtype=0x12
# tshark: gsm_old.localValue=33 gsm_a.bssmap.msgtype=0x1b
# tshark: gsm_old.localValue=29 gsm_a.bssmap.msgtype=0x14
# tshark: gsm_old.localValue=33 gsm_a.dtap.msg_cc_type=0x25
# tshark: gsm_old.localValue=34 gsm_a.dtap.msg_cc_type=0x2d
# tshark: gsm_old.localValue=33 gsm_a.dtap.msg_cc_type=0x2a
title: Handover within an MSC and to another
steps:
  - do: [attach alice a1, gprs-attach alice a1, attach bob c1, call alice bob]
  - do: move alice a2
    expect:
      flow: [alice -> msc1 handoverRequired, msc1 -> alice handoverCommand, alice -> msc1 handoverComplete]
      never: ["* -> *", alice -> msc1 locationUpdatingRequest, alice -> sgsn1 routingAreaUpdateRequest]
      state: {alice.cell: a2, a1.channels: 0, a2.channels: 1, vlr1.alice.cell: a1}
  - do: move alice b1
    expect:
      flow:
        - msc1 -> msc2 prepareHandover version=3
        - msc2 -> msc1 prepareHandover result
        - msc1 -> msc2 initialAddress
        - msc1 -> alice handoverCommand
        - msc2 -> msc1 processAccessSignalling
        - msc2 -> msc1 sendEndSignal
      never: [msc1 -> msc2 sendEndSignal result, "* -> * updateLocation"]
      state:
        alice.call: {anchor: msc1, msc: msc2, cell: b1}
        msc1: {calls: 1, handed_out: 1, channels: 0, dialogues: 1}
        msc2: {calls: 0, handed_in: 1, channels: 1, dialogues: 1, handover_numbers: {used: 0}}
        hlr1.alice.vlr: vlr1
  - do: 'send smsc1 hlr1 anyTimeInterrogation {subscriberIdentity: {imsi: alice}, requestedInfo: {locationInformation: true, currentLocation: true}, gsmSCF-Address: smsc1}'
    expect: {value: {subscriberInfo: {locationInformation: {cellGlobalIdOrServiceAreaIdOrLAI: {cellGlobalIdOrServiceAreaIdFixedLength: {lac: 200}}}}}}
  - do: wait 24h
    expect: {state: {alice.call.state: active, msc1.dialogues: 1, hlr1.alice.vlr: vlr1}}
  - do: hangup alice
    expect:
      flow:
        - msc2 -> msc1 processAccessSignalling
        - msc1 -> msc2 forwardAccessSignalling
        - msc1 -> msc2 sendEndSignal result
        - vlr2 -> hlr1 updateLocation
      never: ["* -> * abort"]
      state: {hlr1.alice.vlr: vlr2, bob.call: none, msc1.dialogues: 0, msc2.dialogues: 0, b1.channels: 0}
  - say: The callee's MSC is an anchor too. The call lasts no longer than the timer of sendEndSignal.
    do: [call alice bob, move bob x1, wait 39h]
    expect: {flow: [msc3 -> msc9 prepareHandover, msc9 -> msc3 abort], state: {alice.call: none, hlr1.bob.vlr: vlr9}}
