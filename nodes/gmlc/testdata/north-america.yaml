version: 1
title: Emergency calls have routing digits and keys (29.002 13A.3.3), and a cell may have an SMLC of its own
# tshark: gsm_old.localValue=86 gsm_map.lcs.lcs_Event=0
network:
  plmns: {home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}}
  nodes:
    hlr: {type: hlr, pc: 1, gt: "99910000001"}
    vlr: {type: vlr, pc: 2, gt: "99910000002"}
    msc: {type: msc, pc: 3, gt: "99910000003"}
    usual: {type: smlc, pc: 4, gt: "99910000004"}
    other: {type: smlc, pc: 5, gt: "99910000005"}
    gmlc: {type: gmlc, pc: 6, gt: "99910000006", esrks: {first: "99915110000", count: 1}, clients: {psap: {type: emergency}}}
    odd:
      type: scripted
      ssn: 145
      pc: 7
      gt: "99910000007"
      rules: [{on: subscriberLocationReport, result: {na-ESRK: "99915119999", na-ESRD: "99912119999"}}]
  cells:
    east: {msc: msc, lac: 1, ci: 1, lat: 40, lon: -100, esrd: "99912110001"}
    west: {msc: msc, lac: 1, ci: 2, lat: 40, lon: -100.1, smlc: other}
  subscribers:
    - {name: alice, imsi: "001010000000001", msisdn: "99910100001"}
    - {name: bob, imsi: "001010000000002", msisdn: "99910100002"}
    - {name: mast, imsi: "001010000000003", lmu: {lat: 40, lon: -100.1}}
steps:
  - say: The MSC gives the digits of the cell, and the GMLC allocates a key.
    do: [attach alice east, attach bob east, emergency alice]
    expect:
      flow:
        - msc -> gmlc subscriberLocationReport na-ESRD=99912110001 na-ESRK-Request=true
        - gmlc -> msc subscriberLocationReport result na-ESRK=99915110000
  - do: locate 99915110000 client=psap
    expect: {flow: [gmlc -> msc provideSubscriberLocation imsi=alice], never: [sendRoutingInfoForLCS]}
  - say: With no key left the digits must do.
    do: emergency bob
    expect: {state: {gmlc.bob: {esrk: none, esrd: "99912110001"}}}
  - do: [hangup bob, hangup alice]
    expect: {flow: [msc -> gmlc subscriberLocationReport lcs-Event=emergencyCallRelease na-ESRK=99915110000]}
  - {do: locate 99915110000 client=psap, expect: {result: unreachable}}

  - say: An MSC that has keys allocates its own.
    do: [set msc esrks.first=99915120000 esrks.count=10, emergency alice, emergency bob]
    expect: {state: {gmlc.alice.esrk: "99915120000", gmlc.bob.esrk: "99915120001"}}
  - {do: locate 99915120001 client=psap, expect: {flow: [gmlc -> msc provideSubscriberLocation imsi=bob]}}

  - say: An answer with both a key and digits counts as an error.
    do: [hangup alice, hangup bob, set msc esrks=0 gmlc=odd, emergency alice, hangup alice]
    expect:
      flow: [msc -> odd subscriberLocationReport lcs-Event=emergencyCallRelease na-ESRD=99912110001 na-ESRK=none]

  - say: The SMLC goes by the cell, and so does that of an LMU.
    do: [move alice west, locate alice client=psap, attach mast west]
    expect: {flow: [msc -> other performLocationRequest], never: [msc -> usual performLocationRequest], state: {other.lmus: [mast]}}
  - {do: restart other, expect: {state: {other.lmus: [mast]}}}
  - {do: [detach mast, attach mast east], expect: {state: {other.lmus: none, usual.lmus: [mast]}}}
