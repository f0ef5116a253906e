version: 1
title: An MSC, a VLR and an SGSN turn phones away with cause 22, and the phones come back
steps:
  - set msc1 capacity=2
  - do: load count=20 cells=a1
    expect:
      flow: [msc1 -> crowd-19 locationUpdatingReject]
      value: {procedures.attach: {ok: 9, failed: {refused: 11}}}
      state: {crowd-19.cause: 22}
  - do: wait 40s
    expect:
      state: {vlr1.subscribers: 20, msc1.overload.level: 0}

  - do: [set msc1 capacity=none, set vlr1 capacity=2, load mix=ussd count=20 cells=a1 phones=20]
    expect:
      flow: [msc1 -> crowd-19 cmServiceReject]
      value: {procedures.ussd: {ok: 3, failed: {refused: 17}}, nodes.vlr1.classes.supplementary.shed: 17}

  - do: [set sgsn1 capacity=2, load mix=gprs-attach count=20 cells=a1]
    expect:
      flow: [sgsn1 -> crowd-19 attachReject]
      value: {procedures.gprs-attach: {ok: 10, failed: {refused: 10}}}
