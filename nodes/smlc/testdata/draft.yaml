version: 1
network: network.yaml
steps:
  - set smlc1 ls=map-draft
  - do: attach lmu1 a1
    expect:
      flow:
        - hlr1 -> vlr1 insertSubscriberData lmu-Indicator=true
        - msc1 -> smlc1 lcsRegistration imsi=lmu1 mscNumber=99910000012 version=4
        - smlc1 -> msc1 lcsRegistration result
  - do: [attach lmu2 a1, attach lmu3 b1, attach alice a1, place alice 52.53 13.4, locate alice client=fleet]
    expect:
      flow:
        - msc1 -> smlc1 performLocation timingAdvance=02 globalCellId.lac=100
        - smlc1 -> msc1 lcsChannelInformation
        - msc1 -> smlc1 lcsChannelInformation result
        - smlc1 -> msc2 lcsInformationRequest imsi=lmu3
        - msc2 -> smlc1 lcsInformationReport imsi=lmu3
        - smlc1 -> msc1 performLocation result positioningData.1.positionMethod=toa
  - do: restart smlc1
    expect: {flow: [smlc1 -> msc1 lcsReset, msc1 -> smlc1 lcsRegistration imsi=lmu1, msc1 -> smlc1 lcsRegistration imsi=lmu2]}
  - do: "send smlc1 msc1 lcsReset {mlcNumber: smlc1, lmu-List: [lmu2]}"
    expect: {flow: [msc1 -> smlc1 lcsRegistration imsi=lmu2], never: [msc1 -> smlc1 lcsRegistration imsi=lmu1]}
  - {do: detach lmu1, expect: {flow: [msc1 -> smlc1 lcsDeregistration imsi=lmu1]}}

  - say: What peers may get wrong.
    do: send msc1 smlc1 lcsRegistration imsi=alice mscNumber=msc1
    expect: {result: lmuUnknownOrOffline}
  - {do: send msc1 smlc1 lcsDeregistration imsi=lmu1, expect: {result: lmuUnknownOrOffline}}
  - {do: send msc1 smlc1 lcsDeregistration imsi=lmu3, expect: {state: {smlc1.lmu3.online: true}}}
  - {do: "send msc1 smlc1 performLocation {globalCellId: {mcc: 001, mnc: 01, lac: 7, ci: 7}}", expect: {result: positionMethodFailure}}
  - {do: "send msc1 smlc1 performLocation {globalCellId: 0x00f1100064}", expect: {result: unexpectedDataValue}}
  - "send msc1 smlc1 lcsInformationReport {imsi: lmu2, lmu-apdu: {protocolId: gsm-0471, signalInfo: 0x06}}"
  - do: "send smlc1 msc1 lcsInformationRequest {imsi: alice, lmu-apdu: {protocolId: gsm-0471, signalInfo: 0x050001080000}}"
    expect: {never: [msc1 -> alice paging]}
  - do: "send gmlc1 msc1 lcsInformationRequest {imsi: lmu2, lmu-apdu: {protocolId: gsm-0471, signalInfo: 0x050001080000}}"
    expect: {never: [msc1 -> lmu2 paging]}
