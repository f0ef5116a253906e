title: A phone whose VLR speaks version 2
steps:
  - do: [set vlr1 map_version=2, attach alice a1]
  - say: An emergency client needs no privacy exception.
    do: locate alice client=psap
    expect:
      flow: [gmlc1 -> msc1 provideSubscriberLocation]
  - say: Version 2 could not bring her exceptions to the VLR.
    do: locate alice client=fleet
    expect: {result: unauthorizedLCSClient}
