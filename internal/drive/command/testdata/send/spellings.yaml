title: An argument in each of its spellings
steps:
  - do: 'send vlr1 hlr1 updateLocation {imsi: "001010000000001", msc-Number: "99910000012", vlr-Number: 99910000011}'
    expect:
      flow: [hlr1 -> vlr1 insertSubscriberData, vlr1 -> hlr1 insertSubscriberData result]
      value: {hlr-Number: "99910000001"}
      state: {hlr1.alice.vlr: vlr1}
  - do: |
      send vlr2 alice 2 '{imsi: alice, msc-Number: msc2, vlrNumber: "+999 10 000021"}'
    expect:
      value: {hlr-Number: hlr1}
      state: {hlr1.alice.vlr: vlr2, hlr1.alice.msc: msc2}
  - do: send sgsn1 001010000000002 updateGprsLocation imsi=bob sgsn-Number=sgsn1 sgsn-Address=192.0.2.1
    expect:
      state: {hlr1.bob.sgsn: sgsn1}
  - do: 'send vlr1 99910000001 sendAuthenticationInfo {imsi: bob} numberOfRequestedVectors=2'
    expect:
      value: {authenticationSetList.quintupletList.count: 2}
  - do: 'send vlr1 bob sendAuthenticationInfo imsi: bob, numberOfRequestedVectors: 1'
    expect:
      value: {authenticationSetList.quintupletList.count: 1}
  - do: send vlr1 carol sendIMSI carol
    expect: {value: "001010000000003"}
  - do: send vlr1 99910100003 sendIMSI msisdn=99910100003
    expect: {value: "001010000000003"}
  - attach bob a1
  - do: 'send smsc1 bob anyTimeInterrogation {subscriberIdentity: bob, requestedInfo: [subscriberState], gsmSCF-Address: smsc1}'
    expect:
      flow: [smsc1 -> hlr1 anyTimeInterrogation imsi=bob]
      value: {subscriberInfo.subscriberState.assumedIdle: true}
  - do: send hlr1 vlr1 cancelLocation imsi=bob cancellationType=subscriptionWithdraw
    expect:
      state: {vlr1.bob: none}
  - provision dave imsi=001010000000009 msisdn=99910100009
  - do: send vlr1 dave sendIMSI dave
    expect: {value: "001010000000009"}
# tshark: e212.imsi=001010000000002 gsm_old.localValue=3
