version: 1
title: Every procedure of the mix succeeds, and does what its name says
steps:
  - do: load mix=gprs-attach count=4
    expect:
      flow: [sgsn1 -> hlr1 updateGprsLocation]
      value: {procedures.gprs-attach.ok: 4}
  - do: load mix=move count=4
    expect:
      flow: [hlr1 -> vlr1 cancelLocation]
      value: {procedures.move.ok: 4}
  - do: load mix=sms=3,ussd=1 count=8
    expect:
      value: {procedures: {sms.ok: 6, ussd.ok: 2}}
      state: {smsc1.delivered: 6}
  - do: load mix=call count=3
    expect:
      flow: [hlr1 -> vlr1 provideRoamingNumber]
      value: {procedures.call.ok: 3}
  - say: Each call goes round the MSCs, and back to its anchor.
    do: load mix=handover count=8 phones=4
    expect:
      flow: [msc1 -> msc2 prepareHandover, msc2 -> msc1 prepareSubsequentHandover]
      value: {procedures.handover.ok: 8}
      state: {msc1.calls: 0}
  - do: load mix=locate count=3
    expect:
      flow: [gmlc1 -> hlr1 sendRoutingInfoForLCS, gmlc1 -> msc1 provideSubscriberLocation]
      value: {procedures.locate.ok: 3}
