# tshark: skip, since it knows prepareSubsequentHandover only in version 3
title: Version 2 between MSCs of version 3
steps:
  - do: [set msc2 map_version=2, attach alice a1, attach bob a2, call alice bob, move alice b1]
  - do: move alice c1
    expect: {flow: [msc2 -> msc1 prepareSubsequentHandover version=2, msc1 -> msc3 prepareHandover version=3, msc1 -> msc2 sendEndSignal result]}
  - do: [move alice b1, set a1 capacity=0, move alice a1]
    expect: {result: noRadioResourceAvailable}
  - do: hangup bob
    expect: {flow: [msc1 -> msc2 sendEndSignal result], state: {hlr1.alice.vlr: vlr2}}
