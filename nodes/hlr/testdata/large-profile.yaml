# tshark: gsm_map.apn_str=office.example
title: A large profile spans several operations
network: network-profiles.yaml
steps:
  - do: attach rich town
    expect:
      flow: [hlr -> vlr insertSubscriberData msisdn=99910100002, hlr -> vlr insertSubscriberData, hlr -> vlr insertSubscriberData]
      state:
        vlr.rich.lsa.count: 20
        vlr.rich.zones.count: 10
        vlr.rich.barring: [internationalOGCallsBarred]
        vlr.rich.ist: 30
        vlr.rich.bearer_services: dataCDA-9600bps
        hlr.rich.unsupported: [voiceGroupCall, voiceBroadcastCall]
  - do: gprs-attach rich town
    expect:
      flow: [hlr -> sgsn insertSubscriberData networkAccessMode=packetAndCircuit, hlr -> sgsn insertSubscriberData]
      state:
        sgsn.rich.apns: [internet, mms.example, ims, "*", office.example, six.example, a, b, c, d]
        sgsn.rich.teleservices: [shortMessageMT-PP, shortMessageMO-PP]
        sgsn.rich.barring: allPacketOrientedServicesBarred
  - say: What a VLR lacks comes back in its results, or is never sent.
    do: move rich old
    expect:
      flow: [plain -> hlr insertSubscriberData result teleserviceList=automaticFacsimileGroup3]
      state:
        hlr.rich.unsupported: [automaticFacsimileGroup3, voiceGroupCall, voiceBroadcastCall, dataCDA-9600bps, odb, regional_subscription]
        plain.rich: {camel: null, ist: null, lsa: [], zones: [], barring: []}
