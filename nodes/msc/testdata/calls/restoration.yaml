# tshark: gsm_old.localValue=57 e212.imsi=001010000000002
title: A roaming number is asked of a VLR that has restarted
steps:
  - do: [attach alice b1, set vlr1 paging_area=true, attach bob a2, restart vlr1]
  - do: call alice bob
    expect:
      flow:
        - hlr1 -> vlr1 provideRoamingNumber pagingArea.count=1
        - vlr1 -> hlr1 restoreData imsi=bob
        - hlr1 -> vlr1 insertSubscriberData
        - vlr1 -> msc1 searchForMS
        - bob -> msc1 pagingResponse
        - vlr1 -> hlr1 updateLocation
        - msc1 -> bob tmsiReallocationCommand
      state: {bob.call.state: active, vlr1.bob: {cell: a2, confirmed: true}}
  - do: sms bob alice Hello
    expect: {never: [msc1 -> bob cmServiceReject]}
  - say: A restart ends the calls of the VLR's subscribers.
    do: [set vlr1 map_version=2, restart vlr1]
    expect: {state: {alice.call: none, bob.call: none}}
  - do: [coverage bob off, call alice bob]
    expect: {result: absentSubscriber, flow: [vlr1 -> hlr1 restoreData version=2], state: {vlr1.bob: {msisdn: "99910100002", cell: none}}}
  - do: send hlr1 vlr1 provideRoamingNumber imsi=001019999999999 msc-Number=msc1
    expect: {flow: [hlr1 -> vlr1 unknownSubscriber], state: {vlr1.subscribers: 1}}
