plmns: {home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}}
nodes:
  hlr1: {type: hlr, pc: 1, gt: "99910000001"}
  eir1: {type: eir, pc: 2, gt: "99910000002", black: ["35999999"]}
  vlr1: {type: vlr, pc: 3, gt: "99910000011"}
  msc1: {type: msc, pc: 4, gt: "99910000012"}
  smsc1: {type: smsc, pc: 5, gt: "99910000061"}
  osmo:
    type: gsup
    pc: 6
    gt: "99910000031"
    clients:
      east: {}
      west: {}
      north: {gt: "99910000032"}
      msc1: "99910000033"
      data: {}
cells: {a1: {msc: msc1, lac: 100, ci: 1}}
profile: {ki: 465b5ce8b199b49faa5f0a2ee238a6bc, opc: cd63cb71954a9f4e48a5994e37a02baf}
subscribers:
  - {name: alice, imsi: "001010000000001", msisdn: "99910100001", apns: [internet, mms]}
  - {name: bob, imsi: "001010000000002", msisdn: "99910100002"}
  - {name: ahead, imsi: "001010000000003", msisdn: "99910100003", sim_sqn: 64000}
  - {name: old, imsi: "001010000000004", msisdn: "99910100004", sim: sim, network_access: cs}
  - {name: clone, imsi: "001010000000005", msisdn: "99910100005", sim_ki: "00112233445566778899aabbccddeeff"}
  - {name: thief, imsi: "001010000000006", msisdn: "99910100006", imei: "35999999000001"}
  - {name: nobody, imsi: "001010000000007", msisdn: "99910100007", provisioned: false}
  - {name: crowd, imsi: "001010001000000", msisdn: "999102000000", count: 1000000}
