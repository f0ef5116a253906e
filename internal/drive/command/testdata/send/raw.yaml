# tshark: skip, the argument is wrong on purpose
title: Octets go out as they are
steps:
  - do: send vlr1 hlr1 sendIMSI raw=0407919919100000f1
    expect: {value: "001010000000001"}
  - do: send vlr1 hlr1 updateLocation raw=0500
    expect:
      result: refused
      flow: [hlr1 -> vlr1 reject]
