title: A centre that is not known
network:
  plmns: {home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}, other: {mcc: "001", mnc: "02", cc: "999", ndc: "20"}}
  nodes:
    hlr1:  {type: hlr,  plmn: home, pc: 1, gt: "99910000001"}
    vlr1:  {type: vlr,  plmn: home, pc: 2, gt: "99910000011"}
    msc1:  {type: msc,  plmn: home, pc: 3, gt: "99910000012"}
    smsc2: {type: smsc, plmn: other, pc: 4, gt: "99920000061"}
  cells: {a1: {msc: msc1, lac: 1, ci: 1}}
  routes: [{prefix: "9992000006", to: smsc2}]
  subscribers: [{name: alice, imsi: "001010000000001", msisdn: "99910100001"}]
steps:
  - say: Her PLMN has none.
    do: [attach alice a1, sms alice alice no]
    expect: {result: sm-DeliveryFailure, never: ["* -> * mo-ForwardSM"]}
  - say: The number leads to an interworking MSC that does not have it.
    do: sms alice alice no smsc=99920000069
    expect:
      result: sm-DeliveryFailure
      flow: [smsc2 -> msc1 sm-DeliveryFailure sm-EnumeratedDeliveryFailureCause=unknownServiceCentre]
