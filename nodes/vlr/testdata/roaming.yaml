# tshark: sccp.called.np=0x07 sccp.called.digits=999100000000001 gsm_old.localValue=2
title: Roaming
steps:
  - attach alice a1
  - do: move alice x1
    expect:
      flow: [vlr9 -> msc9 provideIMSI, vlr9 -> hlr1 updateLocation, hlr1 -> vlr1 cancelLocation]
      never: [vlr9 -> vlr1 sendIdentification]
      state: {hlr1.alice.vlr: vlr9, vlr9.alice.hlr: hlr1}

  - attach carol a1
  - do: move carol x1
    expect:
      result: roamingNotAllowed
      flow: [hlr1 -> vlr9 updateLocation error roamingNotAllowed roamingNotAllowedCause=plmnRoamingNotAllowed]
      state: {vlr9.carol: none, carol.state: rejected, carol.cause: 11, carol.tmsi: none}
  - say: A phone does not try a forbidden PLMN again, but has service when it comes home.
    do: wait 1h
    expect:
      never: [carol -> msc9 locationUpdatingRequest]
  - do: move carol a1
    expect:
      state: {carol.state: attached, hlr1.carol.vlr: vlr1}
