version: 1
network: network.yaml
steps:
  - attach bob a1
  - do: locate bob client=fleet
    expect:
      result: unauthorizedLCSClient
      value: {diagnostic: clientNotInMSPrivacyExceptionList}
      never: [msc1 -> bob paging]

  - say: A list of clients.
    do: set bob privacy.call_unrelated=fleet
    expect: {flow: [hlr1 -> vlr1 insertSubscriberData]}
  - locate bob client=fleet
  - {do: locate bob client=taxi, expect: {result: unauthorizedLCSClient, value: {diagnostic: clientNotInMSPrivacyExceptionList}}}
  - set bob privacy.call_unrelated=1001,1002,1003,1004,1005,1006,1007,1008,1009,1010,1011,1012,1013,1014,1015,1016,1017,1018,1019,1020,taxi
  - locate bob client=taxi
  - set bob privacy.call_unrelated.clients.fleet=deny privacy.call_unrelated.others=notify
  - {do: locate bob client=fleet, expect: {result: unauthorizedLCSClient, value: {diagnostic: unauthorizedCallSessionUnrelatedExternalClient}}}
  - {do: locate bob client=taxi, expect: {flow: [msc1 -> bob lcsLocationNotification], never: [bob -> msc1 lcsLocationNotificationResult]}}

  - say: An entry may hold for some GMLCs only.
    do: [set bob privacy.call_unrelated.clients.fleet.from=home-country, locate bob client=fleet gmlc=gmlc2]
  - {do: locate bob client=fleet gmlc=gmlc9, expect: {result: unauthorizedLCSClient}}
  - do: [set bob privacy.call_unrelated.clients.fleet.from=gmlcs gmlcs=gmlc9, locate bob client=fleet gmlc=gmlc9]
  - {do: locate bob client=fleet gmlc=gmlc1, expect: {result: unauthorizedLCSClient}}

  - say: Service types. A client's own entry goes before them.
    do: [set bob privacy.service_types=fleetManagement privacy.call_unrelated.clients.taxi=deny, locate bob client=fleet service_type=3]
    expect: {flow: [gmlc1 -> msc1 provideSubscriberLocation lcsServiceTypeID=3]}
  - {do: locate bob client=fleet service_type=dating, expect: {result: unauthorizedLCSClient}}
  - {do: locate bob client=taxi service_type=3, expect: {result: unauthorizedLCSClient}}

  - say: The operator's own clients.
    do: locate bob client=planner
    expect: {result: unauthorizedLCSClient, value: {diagnostic: unauthorizedPrivacyClass}}
  - {do: [set bob privacy.operator=broadcast, locate bob client=planner], expect: {result: unauthorizedLCSClient}}
  - do: [set bob privacy.operator=maintenance-home, locate bob client=planner]

  - say: All five classes need both of MAP's lists, and all go again.
    do: ["set bob privacy=universal,call_related,call_unrelated,operator,service_types", move bob b1]
    expect: {state: {vlr2.bob.privacy.count: 5}}
  - do: [set bob privacy=none, locate bob client=fleet]
    expect: {result: unauthorizedLCSClient, flow: [hlr1 -> vlr2 deleteSubscriberData]}
  - do: [set bob privacy=call_related, locate bob client=taxi]
    expect: {result: unauthorizedLCSClient, value: {diagnostic: callToClientNotSetup}}
