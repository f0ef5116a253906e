# tshark: skip, since it does not know the networkResource that version 1 requires in a reset
title: An HLR of version 1 restarts
steps:
  - do: [set hlr1 map_version=1, attach bob a1, restart hlr1, move bob a2]
    expect:
      flow: [hlr1 -> vlr1 reset version=1, vlr1 -> hlr1 updateLocation]
