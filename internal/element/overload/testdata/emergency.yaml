version: 1
title: An overloaded MSC turns away a call, and never an emergency call
steps:
  - attach alice a1
  - attach bob a1
  - do:
      - set msc1 capacity=1
      - load start count=20 cells=a1
      - after 50ms emergency bob
      - after 50ms call alice carol
      - wait 12s
    expect:
      flow: [msc1 -> alice cmServiceReject]
      never: [msc1 -> bob cmServiceReject]
      state: {msc1.overload.classes.calls: {admitted: 1, shed: 1}, bob.call.state: active}
  - do: [set msc1 capacity=none, hangup bob, load stop]
