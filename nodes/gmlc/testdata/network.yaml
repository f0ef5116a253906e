plmns:
  home:   {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
  rival:  {mcc: "001", mnc: "02", cc: "999", ndc: "20"}
  abroad: {mcc: "999", mnc: "70", cc: "990", ndc: "20"}
nodes:
  hlr1:  {type: hlr,  plmn: home, pc: 101, gt: "99910000001"}
  vlr1:  {type: vlr,  plmn: home, pc: 111, gt: "99910000011"}
  msc1:  {type: msc,  plmn: home, pc: 112, gt: "99910000012", vlr: vlr1}
  vlr2:  {type: vlr,  plmn: home, pc: 121, gt: "99910000021"}
  msc2:  {type: msc,  plmn: home, pc: 122, gt: "99910000022", vlr: vlr2}
  sgsn1: {type: sgsn, plmn: home, pc: 141, gt: "99910000041"}
  smlc1: {type: smlc, plmn: home, pc: 152, gt: "99910000052"}
  gmlc1:
    type: gmlc
    plmn: home
    pc: 151
    gt: "99910000051"
    clients:
      fleet:   {number: "99910000801"}
      psap:    {type: emergency, number: "99910000802"}
      taxi:    {number: "99910100003"} # carol answers its phone
      games:   {number: "99910000804", targets: ["99910100002"], service_types: [gaming]}
      planner: {type: operator, class: maintenance-home}
      police:  {type: lawful-intercept}
  gmlc2: {type: gmlc, plmn: rival, pc: 251, gt: "99920000051", clients: {fleet: {number: "99910000801"}, psap: {type: emergency}}}
  vlr9:  {type: vlr,  plmn: abroad, pc: 901, gt: "99020000011"}
  msc9:  {type: msc,  plmn: abroad, pc: 902, gt: "99020000012", vlr: vlr9}
  gmlc9: {type: gmlc, plmn: abroad, pc: 903, gt: "99020000051", clients: {fleet: {number: "99910000801"}, psap: {type: emergency}}}
cells:
  a1: {msc: msc1, sgsn: sgsn1, lac: 100, ci: 1, lat: 52.520, lon: 13.400, alt: 40}
  a2: {msc: msc1, sgsn: sgsn1, lac: 101, ci: 2, lat: 52.530, lon: 13.420, azimuth: 90}
  b1: {msc: msc2, sgsn: sgsn1, lac: 200, ci: 1, lat: 52.510, lon: 13.440}
  x1: {msc: msc9, lac: 900, ci: 1, lat: 48.850, lon: 2.350}
subscribers:
  - {name: alice, imsi: "001010000000001", msisdn: "99910100001", privacy: [universal]}
  - {name: bob,   imsi: "001010000000002", msisdn: "99910100002"}
  - {name: carol, imsi: "001010000000003", msisdn: "99910100003"}
