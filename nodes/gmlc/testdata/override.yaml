version: 1
network: network.yaml
# tshark: gsm_map.lcs.privacyOverride_element=1 gsm_map.lcs.lcsClientType=0
steps:
  - attach bob a1
  - set bob privacy.call_unrelated.others=verify
  - do: locate bob client=psap
    expect:
      flow: [gmlc1 -> msc1 provideSubscriberLocation privacyOverride=true lcs-Priority=00]
      never: [msc1 -> bob lcsLocationNotification]
  - locate bob client=police
  - say: Another operator in the same country may override too, but none abroad.
    do: locate bob client=psap gmlc=gmlc2
  - {do: locate bob client=psap gmlc=gmlc9, expect: {result: unauthorizedLCSClient, value: {diagnostic: privacyOverrideNotApplicable}}}
  - say: What counts is the country where the phone is.
    do: [move bob x1, locate bob client=psap gmlc=gmlc9]
  - {do: locate bob client=psap, expect: {result: unauthorizedLCSClient, value: {diagnostic: privacyOverrideNotApplicable}}}
  - {do: [move bob a1, set gmlc1 clients.psap.override=false, locate bob client=psap], expect: {result: unauthorizedLCSClient}}
