title: Restoration of a VLR's data, and updates that are out of the ordinary
network: network-profiles.yaml
steps:
  - do: [attach alice town, gprs-attach alice town]
  - do: 'send vlr hlr restoreData {imsi: alice, restorationIndicator: true}'
    expect:
      flow: [hlr -> vlr insertSubscriberData networkAccessMode=packetAndCircuit sgsn-Number=99910000006]
      value: {hlr-Number: "99910000001"}
  - do: 'send vlr hlr updateLocation {imsi: alice, msc-Number: msc, vlr-Number: vlr, restorationIndicator: true}'
    expect:
      flow: [hlr -> vlr insertSubscriberData networkAccessMode=none sgsn-Number=99910000006]
  - say: Only the VLR that has the subscriber can skip the data, or purge it.
    do: 'send plain hlr updateLocation {imsi: alice, msc-Number: msc2, vlr-Number: plain, skipSubscriberDataUpdate: true}'
    expect:
      flow: [hlr -> plain insertSubscriberData]
  - do: 'send vlr hlr purgeMS {imsi: alice, vlr-Number: vlr}'
    expect:
      value: {freezeTMSI: none}
      state: {hlr.alice.purged: false}
