plmns:
  home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
  next: {mcc: "001", mnc: "02", cc: "999", ndc: "20"}
  far:  {mcc: "999", mnc: "70", cc: "990", ndc: "20"}
nodes:
  hlr:   {type: hlr, plmn: home, pc: 1, gt: "99910000001"}
  vlr:   {type: vlr, plmn: home, pc: 2, gt: "99910000002"}
  msc:   {type: msc, plmn: home, pc: 3, gt: "99910000003", vlr: vlr}
  plain: {type: vlr, plmn: home, pc: 4, gt: "99910000004", unsupported: [camel, solsa, ist, odb, regional_subscription, automaticFacsimileGroup3, dataCDA-9600bps]}
  msc2:  {type: msc, plmn: home, pc: 5, gt: "99910000005", vlr: plain}
  sgsn:  {type: sgsn, plmn: home, pc: 6, gt: "99910000006"}
  scf:   {type: scripted, plmn: home, pc: 7, gt: "99910000007"}
  vlr7:  {type: vlr, plmn: next, pc: 71, gt: "99920000071"}
  msc7:  {type: msc, plmn: next, pc: 72, gt: "99920000072"}
  vlr9:  {type: vlr, plmn: far, pc: 91, gt: "99020000091"}
  msc9:  {type: msc, plmn: far, pc: 92, gt: "99020000092"}
cells:
  town:   {msc: msc, sgsn: sgsn, lac: 1, ci: 1, zone: 1, lsa: 77}
  field:  {msc: msc, sgsn: sgsn, lac: 2, ci: 2, zone: 2}
  umts:   {msc: msc, lac: 3, ci: 3, access: utran, zone: 1}
  old:    {msc: msc2, lac: 4, ci: 4}
  rival:  {msc: msc7, lac: 7, ci: 7}
  abroad: {msc: msc9, lac: 9, ci: 9}
subscribers:
  - {name: alice, imsi: "001010000000001", msisdn: "99910100001"}
  - name: rich
    imsi: "001010000000002"
    msisdn: "99910100002"
    teleservices: allTeleservices
    bearer_services: allBearerServices
    barring: [internationalOGCallsBarred, allPacketOrientedServicesBarred]
    zones: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
    lsa: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20]
    camel: {scf: scf, service_key: 7, phase: 2}
    ist: 30
    apns: [internet, mms.example, ims, "*", {name: office.example, address: 192.0.2.7}, {name: six.example, address: "2001:db8::7"}, a, b, c, d]
