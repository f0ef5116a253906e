title: Two nodes that answer each other for ever do not hold a step
network: network.yaml
steps:
  - 'set sc rules="{on: sendIMSI, later: {operation: sendIMSI, argument: $msisdn}}"'
  - 'set scf rules="{on: sendIMSI, later: {operation: sendIMSI, argument: $msisdn}}"'
  - send sc scf sendIMSI alice
  - do: wait 100ms
    expect:
      state: {sc.received: "> 3"}
  - do: [set sc rules=none, wait 1s]
    expect:
      state: {sc.pending: 0, scf.pending: 0}
