version: 1
network: ../network.yaml
steps:
  - do: [attach alice a2, place alice 52.523 13.407, attach lmu1 a1, attach lmu2 a1]
    expect: {state: {smlc1.lmus: [lmu1, lmu2], vlr1.lmu1.lmu: true, map.lmus.lmu1.online: true, map.lmus.lmu3.online: false}}
  - say: Two LMUs are too few to be tried.
    do: locate alice client=fleet
    expect: {value: {method: ta, failed: []}, never: [msc1 -> alice positioningHandover]}
  - do: [attach lmu3 a1, locate alice client=fleet]
    expect:
      flow: [msc1 -> alice positioningHandover, alice -> msc1 accessBursts, msc1 -> lmu3 lmuMeasure, lmu3 -> msc1 lmuResult]
      value: {method: toa, shape: ellipse, error: "< 150", confidence: ">= 90"}
  - do: [attach lmu4 b1, locate alice client=fleet accuracy=100]
    expect: {flow: [lmu4 -> msc2 lmuResult], value: {method: toa, accuracy_met: true, error: "< 100"}, state: {smlc1.lmu4.msc: msc2}}
  - {do: locate alice client=fleet accuracy=850, expect: {value: {method: ta, accuracy_met: true}}}
  - {do: locate alice client=fleet accuracy=2000, expect: {value: {method: cell, accuracy_met: true}}}
  - {do: locate alice client=fleet accuracy=100 response=low-delay, expect: {value: {method: ta, accuracy_met: false}}}
  - {do: [gprs-attach alice a2, locate alice client=fleet domain=ps], expect: {flow: [sgsn1 -> alice positioningHandover], value: {method: toa}}}

  - say: An LMU that is not where it was surveyed spoils the sums.
    do: [place lmu1 52.55 13.40, locate alice client=fleet]
    expect: {value: {method: ta, failed: [toa]}}
  - do: [set smlc1 methods=toa, locate alice client=fleet]
    expect: {result: positionMethodFailure, value: {diagnostic: inconsistentMeasurementData}}
  - {do: [set lmu1 lmu.lat=52.55 lmu.lon=13.40, locate alice client=fleet], expect: {value: {method: toa, error: "< 100"}}}
  - {do: locate alice client=fleet response=low-delay, expect: {result: positionMethodFailure, value: {diagnostic: qoSNotAttainable}}}
  - say: Two LMUs fall silent. The first request finds that out, and the second knows.
    do: [coverage lmu1 off, coverage lmu2 off, locate alice client=fleet]
    expect: {result: positionMethodFailure, value: {diagnostic: insufficientMeasurementData}, state: {smlc1.lmus: [lmu3, lmu4]}}
  - {do: locate alice client=fleet, expect: {result: positionMethodFailure, value: {diagnostic: positionMethodNotAvailableInLocationArea}}}
  - {do: [set smlc1 methods=none, locate alice client=fleet], expect: {result: positionMethodFailure, value: {diagnostic: positionMethodNotAvailableInNetwork}}}
  - say: A phone that is out of its mast's reach leaves only the cell.
    do: ["set smlc1 methods=cell,ta,toa", coverage lmu1 on, place alice 0 0, locate alice client=fleet]
    expect: {value: {method: cell, failed: [ta, toa], inside: false}}
