title: What a VLR has said of the data holds as long as the data does
network: network-profiles.yaml
steps:
  - do:
      - attach alice old
      - set alice teleservices=telephony,automaticFacsimileGroup3 bearer_services=dataCDA-9600bps barring=allOG-CallsBarred zones=1
    expect:
      state: {hlr.alice.unsupported.count: 4}
  - do: set alice teleservices=telephony barring=none
    expect:
      state: {hlr.alice.unsupported: [dataCDA-9600bps, regional_subscription]}
  - do: set alice bearer_services=none zones=none
    expect:
      state: {hlr.alice.unsupported: none}

  - say: A subscriber who is confined to localised areas while at a VLR without SoLSA stays there, restricted.
    do: 'set alice zones=1 "lsa={identities: [77], only_access: true}"'
    expect:
      never: [hlr -> plain cancelLocation]
      state: {hlr.alice.vlr: plain, hlr.alice.restricted: true, plain.alice.restricted: true}
  - say: The end of her zones does not lift that.
    do: set alice zones=none
    expect:
      state: {hlr.alice.restricted: true}
  - do: set alice lsa=none
    expect:
      state: {hlr.alice.restricted: false, plain.alice.restricted: false}
