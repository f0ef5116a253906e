version: 1
title: Links are cut and mended
steps:
  - attach alice a1
  - say: A node without its link is up, and nothing reaches it or leaves it.
    do: [fault cut hlr1, attach bob a1]
    expect:
      result: unreachable
      state: {hlr1.state: up}
  - do: restart hlr1
    expect:
      state: {vlr1.alice.confirmed: true}
  - say: Of two cuts, the one that is left keeps it cut.
    do: [fault cut link=hlr1 duration=10s, fault clear 1, attach bob a1]
    expect: {result: unreachable}
  - do: wait 30s
    expect:
      state: {bob.state: attached}

  - do: ["fault cut stp-home,stp-abroad", attach crowd-0 b1, attach crowd-1 x1]
    expect: {result: unreachable}
  - do: [fault clear, "fault cut vlr2,hlr1", attach crowd-1 x1, attach crowd-2 b1]
    expect: {result: unreachable}
  - do: [fault clear, attach crowd-2 b1]
