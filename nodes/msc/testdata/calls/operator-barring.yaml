title: Operator determined barring at home, with a rival, in the home zone and beyond it (29.002, 7.6.3.9)
network:
  plmns:
    home:  {mcc: "262", mnc: "01", cc: "49", ndc: "171"}
    rival: {mcc: "262", mnc: "02", cc: "49", ndc: "172"}
    near:  {mcc: "232", mnc: "01", cc: "43", ndc: "664"}
    far:   {mcc: "440", mnc: "10", cc: "81", ndc: "90"}
  nodes:
    hlr:   {type: hlr, plmn: home, pc: 1, gt: "49171000001"}
    vlr:   {type: vlr, plmn: home, pc: 2, gt: "49171000002"}
    msc:   {type: msc, plmn: home, pc: 3, gt: "49171000003", vlr: vlr}
    vlr-r: {type: vlr, plmn: rival, pc: 4, gt: "49172000002"}
    msc-r: {type: msc, plmn: rival, pc: 5, gt: "49172000003", vlr: vlr-r}
    vlr-n: {type: vlr, plmn: near, pc: 6, gt: "43664000002"}
    msc-n: {type: msc, plmn: near, pc: 7, gt: "43664000003", vlr: vlr-n}
    vlr-f: {type: vlr, plmn: far, pc: 8, gt: "8190000002"}
    msc-f: {type: msc, plmn: far, pc: 9, gt: "8190000003", vlr: vlr-f}
  cells:
    h1: {msc: msc, lac: 1, ci: 1}
    r1: {msc: msc-r, lac: 2, ci: 1}
    n1: {msc: msc-n, lac: 3, ci: 1}
    f1: {msc: msc-f, lac: 4, ci: 1}
  subscribers:
    - {name: alice, imsi: "262010000000001", msisdn: "49171100001", barring: [roamingOutsidePLMNIC-CallsBarred]}
    - {name: bob, imsi: "262010000000002", msisdn: "49171100002"}
steps:
  - say: Incoming calls outside the home country.
    do: [attach bob h1, attach alice r1, 'ussd alice **67*49171100002#', call bob alice, hangup bob, move alice n1, call bob alice]
    expect:
      result: callBarred
      flow: [hlr -> msc callBarred callBarringCause=operatorBarring]
      state: {vlr-n.alice.forwarding.cfb.speech.state: quiescent}
  - say: Incoming calls outside the zone of the home country.
    do: [set alice barring=roamingOutsidePLMNICountryIC-CallsBarred, call bob alice, hangup bob]
    expect: {state: {vlr-n.alice.forwarding.cfb.speech.state: active}}
  - {do: [move alice f1, call bob alice], expect: {result: callBarred}}
  - {do: [move alice h1, set alice barring=allIC-CallsBarred, call bob alice], expect: {result: callBarred}}

  - say: Outgoing calls outside the home country.
    do: [set alice barring=roamingOutsidePLMNOG-CallsBarred, move alice r1, call alice bob, hangup bob, move alice n1, call alice bob]
    expect: {result: callBarred, never: [msc-n -> hlr sendRoutingInfo]}
  - do: [emergency alice, hangup alice]
  - say: A call home is international from abroad, and interzonal only from afar.
    do: [set alice barring=interzonalOGCallsBarred, call alice bob, hangup bob, move alice f1, call alice bob]
    expect: {result: callBarred}
  - do: ['set alice barring=interzonalOGCallsNotToHPLMN-CountryBarred,internationalOGCallsNotToHPLMN-CountryBarred', call alice bob, hangup bob]
  - {do: call alice 43664100001, expect: {result: callBarred}}

  - say: The numbers that may be registered are judged likewise.
    do: [set alice barring=registrationCFNotToHPLMN-Barred, 'ussd alice **67*49171100002#', 'ussd alice **67*81312345#', 'ussd alice **67*8610123#']
    expect: {result: callBarred}
  - do: [set alice barring=registrationInterzonalCFNotToHPLMN-Barred, 'ussd alice **67*49171100002#', 'ussd alice **67*8610123#', 'ussd alice **67*431234#']
    expect: {result: callBarred}
  - do: [set alice barring=registrationInterzonalCF-Barred, 'ussd alice **67*49171100002#']
    expect: {result: callBarred}
