title: A VLR that restarts, and one that is only down
steps:
  - attach alice a1
  - do: restart vlr1
    expect:
      state: {vlr1.alice: none, hlr1.alice.vlr: vlr1}
  - do: wait 181m
    expect:
      flow: [vlr1 -> msc1 provideIMSI, vlr1 -> hlr1 updateLocation, hlr1 -> vlr1 insertSubscriberData]
      never: [hlr1 -> vlr1 cancelLocation]
      state: {vlr1.alice.attached: true}
  - fail vlr1
  - do: move alice a2
    expect:
      result: unreachable
      state: {alice.cause: 17, vlr1.state: down}
  - do: [recover vlr1, wait 20s]
    expect:
      state: {alice.state: attached, vlr1.alice.cell: a2}
