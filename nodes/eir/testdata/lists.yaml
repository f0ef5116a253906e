# tshark: gsm_map.ms.equipmentStatus=1
title: The lists of an EIR
steps:
  - do: [set eir1 black=35000001 grey=35000002, set alice imei=35000001123456, set bob imei=35000002123456]
  - do: attach alice a1
    expect:
      result: illegalEquipment
      flow: [msc1 -> eir1 checkIMEI imei=3500000112345601, eir1 -> msc1 checkIMEI result equipmentStatus=blackListed]
      state: {alice.cause: 6, hlr1.alice.vlr: none}
  - do: gprs-attach alice a1
    expect:
      result: illegalEquipment
      flow: [sgsn1 -> eir1 checkIMEI]
  - do: attach bob a1
    expect:
      flow: [eir1 -> msc1 checkIMEI result equipmentStatus=greyListed]
  - say: A phone that is reported stolen loses its service at the next check.
    do: [set eir1 black=35000002123456, attach bob a1]
    expect:
      result: illegalEquipment
      state: {vlr1.bob.attached: false}
  - attach alice a1
  - do: [set eir1 unknown=unknown, attach carol a1]
    expect: {result: unknownEquipment}
  - say: An EIR that is down keeps nobody out.
    do: [fail eir1, attach carol a1]
  - do: [recover eir1, set msc1 eir=none, attach carol a1]
    expect:
      never: [msc1 -> eir1 checkIMEI]
  - say: It answers what it is asked. The map of a phone's faults goes by the software version.
    do: [set eir1 unknown=white, send msc1 eir1 checkIMEI imei=3500000912345601 requestedEquipmentInfo=bmuef]
    expect: {value: {equipmentStatus: none, bmuef: "!= none"}}
  - do: send msc1 eir1 checkIMEI imei=350000091234560 requestedEquipmentInfo=bmuef
    expect: {result: dataMissing}
  - say: A request that names nothing gets the status.
    do: "send msc1 eir1 checkIMEI {imei: '350000091234560', requestedEquipmentInfo: []}"
    expect: {value: {equipmentStatus: whiteListed}}
