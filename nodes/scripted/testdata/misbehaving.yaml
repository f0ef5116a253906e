title: A peer that misbehaves
network:
  plmns:
    home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
  nodes:
    vlr: {type: vlr, pc: 1, gt: "99910000001"}
    slow: {type: vlr, pc: 2, gt: "99910000002", timers: {purgeMS: 40s}}
    bad:
      type: scripted
      pc: 3
      gt: "99910000003"
      rules:
        - {match: {imsi: 00101001}, abort: userResourceLimitation}
        - {match: {imsi: 00101002}, refuse: true}
        - {match: {imsi: 00101003}, version: 3, refuse: true, offer: 2}
        - {match: {imsi: 00101004}, refuse: invalidDestinationReference}
        - {match: {imsi: 00101005}, reject: mistypedParameter}
        - {match: {imsi: 00101006}, silence: true}
        - {match: {imsi: 00101007}, close: true}
        - {match: {imsi: 00101008}, delay: 31s}
        - {match: {imsi: 00101009}, error: busySubscriber}
        - {match: {imsi: "0010177*", sgsn-Number: none}, from: vlr, times: 1, error: unknownSubscriber}
        - {on: cancelLocation, version: [2, 3], refuse: potentialVersionIncompatibility}
steps:
  - {do: send vlr bad purgeMS 00101001, expect: {result: aborted}}
  - do: send vlr bad purgeMS 00101002
    expect: {result: refused, never: [vlr -> bad purgeMS version=2]}
  - {do: send vlr bad purgeMS 00101004, expect: {result: refused}}
  - {do: send vlr bad purgeMS 00101005, expect: {result: refused, flow: [bad -> vlr reject]}}
  - {do: send vlr bad purgeMS 00101006, expect: {result: timeout, never: [bad -> vlr abort]}}
  - {do: send vlr bad purgeMS 00101007, expect: {result: aborted, never: [bad -> vlr abort]}}
  - {do: send vlr bad purgeMS 00101008, expect: {result: timeout, flow: [bad -> vlr purgeMS result]}}
  - send slow bad purgeMS 00101008
  - do: send vlr bad purgeMS 00101009
    expect: {result: refused, flow: [bad -> vlr busySubscriber]}
  - send slow bad purgeMS 001017701
  - send vlr bad purgeMS imsi=001017701 sgsn-Number=1
  - {do: send vlr bad purgeMS 001017701, expect: {result: unknownSubscriber}}
  - send vlr bad purgeMS 001017701
  - do: send vlr bad purgeMS imsi=00101003 vlr-Number=vlr
    expect: {flow: [bad -> vlr abort, vlr -> bad purgeMS version=2]}
  - do: send vlr bad cancelLocation imsi=001010000000001
    expect: {flow: [bad -> vlr abort, vlr -> bad cancelLocation version=1]}
