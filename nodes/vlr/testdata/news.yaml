title: A new phone and a new paging area reach the HLR without subscriber data
steps:
  - do: [set hlr1 add=on, set vlr1 add=on paging_area=on, set alice imeisv=3500000000000107, attach alice a1]
    expect:
      state: {hlr1.alice.imeisv: "3500000000000107", hlr1.alice.paging_areas: 1}
  - do: [detach alice, set alice imei=35000000000002, attach alice a1]
    expect:
      flow: [vlr1 -> hlr1 updateLocation add-info.imeisv=3500000000000201 add-info.skipSubscriberDataUpdate=true]
      never: [hlr1 -> vlr1 insertSubscriberData]
      state: {hlr1.alice.imeisv: "3500000000000201"}
  - do: move alice a2
    expect:
      flow: [vlr1 -> hlr1 updateLocation pagingArea.count=2 skipSubscriberDataUpdate=true]
      never: [hlr1 -> vlr1 insertSubscriberData]
  - do: [move alice a1, detach alice, attach alice a1]
    expect:
      never: [vlr1 -> hlr1 updateLocation]
