title: The Super-Charger
steps:
  - do: [set hlr1 super_charger=on, set vlr1 super_charger=on, set vlr2 super_charger=on, set vlr9 super_charger=on]
  - do: attach alice a1
    expect:
      flow: [hlr1 -> vlr1 insertSubscriberData superChargerSupportedInHLR=00000000]
  - do: move alice b1
    expect:
      never: [hlr1 -> vlr1 cancelLocation]
      state: {vlr1.alice.attached: false, vlr1.alice.confirmed: false}
  - say: The first VLR still has the data.
    do: move alice a1
    expect:
      flow: [vlr1 -> hlr1 updateLocation]
      never: [hlr1 -> vlr1 insertSubscriberData]
      state: {vlr1.alice.msisdn: "99910100001", hlr1.alice.vlr: vlr1}
  - say: The second one's is out of date.
    do: [set alice category=test, move alice b1]
    expect:
      flow: [hlr1 -> vlr2 insertSubscriberData superChargerSupportedInHLR=00000001]
  - say: Abroad nobody can ask the old VLR, so the HLR must tell it.
    do: move alice x1
    expect:
      flow: [vlr9 -> hlr1 updateLocation informPreviousNetworkEntity=true, hlr1 -> vlr2 cancelLocation]
      state: {vlr2.alice.attached: false}
  - say: A VLR without the Super-Charger is always cancelled.
    do: [move alice c1, move alice a1]
    expect:
      flow: [hlr1 -> vlr3 cancelLocation]
      state: {vlr3.alice: none}
  - say: Data that a VLR has kept from before a withdrawal never passes for the new subscription's.
    do: [set bob category=test, attach bob a1, move bob b1, withdraw bob, provision bob category=payphone, attach bob a1]
    expect:
      state: {vlr1.bob.category: 15}
  - say: What a VLR turned down is known again when the phone comes back to it.
    do: [set vlr1 unsupported=shortMessageMT-PP, attach carol a1, move carol b1, move carol a1]
    expect:
      state: {hlr1.carol.unsupported: [shortMessageMT-PP]}
  - say: So is an area that is restricted.
    do: [set bob zones=5, move bob x1]
  - do: move bob a1
    expect:
      result: roamingNotAllowed
      state: {hlr1.bob.restricted: true}
