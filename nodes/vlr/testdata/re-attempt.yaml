title: A failure after a resynchronisation is reported as a second attempt (29.002 7.6.7.10)
network:
  plmns: {home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}}
  nodes:
    hlr:
      type: scripted
      ssn: 6
      pc: 1
      gt: "99910000001"
      rules:
        - on: sendAuthenticationInfo # always the vector of TS 35.208, test set 1
          result:
            authenticationSetList:
              quintupletList:
                - rand: 23553cbe9637a89d218ae64dae47bf35
                  xres: a54211d5e3ba50bf
                  ck: b40ba9a3c58b2a05bbf0d987b21bf8cb
                  ik: f769bcd751044604127672711c6d3441
                  autn: 55f328b43577b9b94a9ffac354dfafb3
    vlr: {type: vlr, pc: 2, gt: "99910000002"}
    msc: {type: msc, pc: 3, gt: "99910000003"}
  cells: {a1: {msc: msc, lac: 1, ci: 1}}
  profile: {ki: 465b5ce8b199b49faa5f0a2ee238a6bc, opc: cd63cb71954a9f4e48a5994e37a02baf}
  subscribers:
    - {name: ahead, imsi: "001010000000001", hlr: hlr, sim_sqn: 281474976710000}
    - {name: forged, imsi: "001010000000002", hlr: hlr, sim_ki: 000102030405060708090a0b0c0d0e0f}
steps:
  - do: attach ahead a1
    expect: {result: illegalSubscriber, flow: [vlr -> hlr authenticationFailureReport re-attempt=true]}
  - do: attach forged a1
    expect: {result: illegalSubscriber, flow: [vlr -> hlr authenticationFailureReport re-attempt=false]}
