version: 1
network: ../network.yaml
steps:
  - attach alice a1
  - say: A full SMLC still serves the highest priority.
    do: [set smlc1 concurrent=0, locate alice client=fleet]
    expect: {result: positionMethodFailure, value: {diagnostic: congestion}}
  - locate alice client=fleet priority=highest
  - locate alice client=psap
  - do: [set smlc1 concurrent=10, fail smlc1, locate alice client=fleet]
    expect: {result: positionMethodFailure, value: {diagnostic: locationProcedureNotCompleted}}
  - {do: locate alice client=fleet type=last-known, expect: {value: {method: ta}}}
  - {do: [recover smlc1, wait 1m, fail smlc1 silent=true, locate alice client=fleet], expect: {result: positionMethodFailure}}
  - do: [recover smlc1, wait 2m, attach lmu1 a1, locate alice client=fleet]
    expect: {state: {smlc1.overload.classes.lmu-control.admitted: 1, smlc1.overload.classes.positioning.admitted: 4}}
  - {do: [set msc1 smlc=none, locate alice client=fleet], expect: {value: {method: cell}}}
