title: The conditional parameters of prepareHandover (29.002, 8.4.1 and 19.2)
steps:
  - say: The anchor passes on the IMEISV that its VLR has.
    do: [set vlr1 add=true, attach alice a1, emergency alice, move alice b1]
    expect: {flow: [msc1 -> msc2 prepareHandover imeisv=0101000000000101]}
  - hangup alice
  - do: 'send msc1 msc2 prepareHandover {targetCellId: {mcc: "001", mnc: "01", lac: 200, ci: 1}, multipleBearerRequested: true}'
    expect: {value: {multipleBearerNotSupported: true, handoverNumber: none}, state: {msc2.handed_in: 0}}
  - say: An access message of an unknown protocol is ignored (17.7.8).
    do: 'send msc1 msc2 prepareHandover {targetCellId: {mcc: "001", mnc: "01", lac: 200, ci: 1}, an-APDU: {accessNetworkProtocolId: 3, signalInfo: "00"}}'
    expect: {value: {handoverNumber: "!= none", an-APDU: none}}
  - wait 31s
  - say: Both messages of an AN-APDU are decoded (7.6.9.1).
    do: 'send msc1 msc2 prepareHandover {an-APDU: {accessNetworkProtocolId: ts3G-48006, signalInfo: "00011b000114"}}'
    expect:
      result: unexpectedDataValue
      flow: ['msc1 -> msc2 prepareHandover decoded.next.message="Handover Complete"']
