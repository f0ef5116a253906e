# tshark: e212.imsi=001010000000001 gsm_old.localValue=56
# tshark: e212.imsi=001010000000001 e164.msisdn=99910000011 e164.msisdn=99910000012 gsm_old.localValue=2
# tshark: e164.msisdn=99910100001 gsm_old.localValue=7
title: A first attach
steps:
  - do: attach alice a1
    expect:
      flow:
        - alice -> msc1 locationUpdatingRequest
        - vlr1 -> hlr1 sendAuthenticationInfo imsi=alice numberOfRequestedVectors=5
        - alice -> msc1 authenticationResponse
        - vlr1 -> hlr1 updateLocation msc-Number=99910000012 vlr-Number=99910000011
        - hlr1 -> vlr1 insertSubscriberData msisdn=99910100001 subscriberStatus=serviceGranted
        - alice -> msc1 tmsiReallocationComplete
      never: [hlr1 -> * cancelLocation]
      state:
        hlr1.alice.vlr: vlr1
        hlr1.alice.msc: msc1
        hlr1.alice.sgsn: none
        hlr1.registered: 1
        vlr1.alice: {attached: true, cell: a1, hlr: hlr1, confirmed: true, vectors: 4, msisdn: "99910100001"}
        vlr1.alice.teleservices: [telephony, shortMessageMT-PP, shortMessageMO-PP]
        vlr1.bob: none
        alice.state: attached

  - say: Any of a subscriber's identities names it, also in a range.
    do: [attach 001010001000007 a1, attach "+999 102 000008" a1, attach crowd-999999 b1]
    expect:
      state: {hlr1.crowd-7.vlr: vlr1, hlr1.crowd-8.vlr: vlr1, hlr1.001010001999999.vlr: vlr2}
