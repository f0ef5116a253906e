title: Tracing follows the subscriber
steps:
  - attach alice a1
  - do: trace alice on reference=258
    expect:
      flow: [hlr1 -> vlr1 activateTraceMode imsi=alice traceReference=0102]
      state: {vlr1.alice.trace: "0102"}
  - do: move alice b1
    expect:
      flow: [vlr2 -> hlr1 updateLocation, hlr1 -> vlr2 activateTraceMode, hlr1 -> vlr2 insertSubscriberData]
      state: {vlr2.alice.trace: "0102"}
  - do: trace alice off
    expect:
      flow: [hlr1 -> vlr2 deactivateTraceMode]
      state: {vlr2.alice.trace: none, hlr1.alice.traced: false}
