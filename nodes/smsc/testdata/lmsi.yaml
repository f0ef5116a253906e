title: A VLR's LMSI goes to its MSC, with the IMSI as the destination reference (29.002 23.3.1)
steps:
  - attach bob a1
  - "send vlr1 hlr1 updateLocation {imsi: bob, msc-Number: msc1, vlr-Number: vlr1, lmsi: '01020304'}"
  - do: sms smsc1 bob hello
    expect:
      flow: [smsc1 -> msc1 mt-ForwardSM sm-RP-DA.lmsi=01020304]
      state: {bob.inbox.last: hello}
  - say: An SGSN gets the IMSI.
    do: [gprs-attach bob a1, detach bob, sms smsc1 bob again]
    expect:
      flow: [smsc1 -> sgsn1 mt-ForwardSM sm-RP-DA.imsi=bob]
