# tshark: gsm_old.localValue=68 gsm_a.bssmap.msgtype=0x10
# tshark: gsm_old.localValue=29 gsm_a.bssmap.msgtype=0x14
title: Version 2
steps:
  - do: [set msc2 map_version=2, attach alice a1, gprs-attach alice a1, attach bob a2, call alice bob]
  - do: move alice b1
    expect: {flow: [msc1 -> msc2 prepareHandover version=3, msc1 -> msc2 prepareHandover version=2, msc2 -> msc1 sendEndSignal version=2]}
  - do: sms bob alice 0123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789
    expect: {flow: [msc1 -> msc2 forwardAccessSignalling version=2], state: {alice.inbox.count: 1}}
  - do: hangup bob
    expect: {flow: [msc1 -> msc2 sendEndSignal result, alice -> sgsn1 routingAreaUpdateRequest], state: {hlr1.alice.vlr: vlr2}}
