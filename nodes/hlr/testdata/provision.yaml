title: Provision and withdraw
steps:
  - do: [provision dave imsi=001019000000001 msisdn=4479460000 roaming=false, attach dave a1, gprs-attach dave a1]
    expect:
      state: {vlr1.dave.msisdn: "4479460000", hlr1.dave.roaming: false}
  - do: withdraw dave
    expect:
      flow: [hlr1 -> vlr1 cancelLocation cancellationType=subscriptionWithdraw, hlr1 -> sgsn1 cancelLocation]
      state: {hlr1.dave: none, vlr1.dave: none, sgsn1.dave: none}
  - do: attach dave a1
    expect: {result: unknownSubscriber}
  - do: withdraw dave
    expect: {result: unknownSubscriber}
  - do: [provision dave, attach dave a1]
  - say: A phone that has been turned away can be provisioned.
    do: attach 001019000000002 a1
    expect: {result: unknownSubscriber}
  - do: [provision name=erin imsi=001019000000002 msisdn=99910900002, attach erin a1]
    expect:
      state: {vlr1.erin.msisdn: "99910900002"}
  - say: An IMSI may stand in the place of the name.
    do: [provision 001019000000003 msisdn=99910900003, attach 99910900003 a1]
    expect:
      state: {hlr1.001019000000003.vlr: vlr1}
  - say: Barring roaming takes a roamer off the network.
    do: [attach bob x1, set bob roaming=false]
    expect:
      flow: [hlr1 -> vlr9 cancelLocation]
      state: {hlr1.bob.vlr: none}
