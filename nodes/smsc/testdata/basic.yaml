# tshark: gsm_old.localValue=46 gsm_sms.tp-da=99910100002 gsm_sms.sms_text="Hello, Bob" e212.imsi=001010000000001
# tshark: gsm_old.localValue=44 gsm_sms.tp-oa=99910100001 gsm_sms.sms_text="Hello, Bob" e212.imsi=001010000000002
# tshark: gsm_sms.tp-ra=99910100002 gsm_sms.dis_field.st_error=0
title: From phone to phone
steps:
  - do: [attach alice a1, attach bob b1]
    expect:
      state: {bob.inbox.count: 0, bob.inbox.last: none}
  - do: sms alice bob "Hello, Bob"
    expect:
      flow:
        - alice -> msc1 rpData
        - msc1 -> smsc1 mo-ForwardSM version=3 msisdn=alice
        - smsc1 -> hlr1 sendRoutingInfoForSM msisdn=bob sm-RP-PRI=false
        - hlr1 -> smsc1 sendRoutingInfoForSM result imsi=bob networkNode-Number=msc2
        - smsc1 -> msc2 mt-ForwardSM imsi=bob
        - msc2 -> bob paging
        - bob -> msc2 rpAck
      never: ["* -> * reportSM-DeliveryStatus", "* -> * informServiceCentre", smsc1 -> msc1 mt-ForwardSM]
      state: {bob.inbox.count: 1, bob.inbox.last: "Hello, Bob", bob.inbox.from: "99910100001", alice.inbox.count: 0, smsc1.stored: 0}
  - say: The same text within the same second is another message. TO may be an MSISDN, an IMSI, or as dialled.
    do: [sms alice +99910100002 hi, sms alice 001010000000002 hi, sms alice 010100002 hi, sms alice 0099910100002 hi]
    expect:
      state: {bob.inbox.count: 5, bob.inbox.messages.1.time: "2025-01-01T00:00:01Z", bob.inbox.messages.2.time: "2025-01-01T00:00:02Z"}
  - do: sms alice bob again report=true
    expect:
      flow: [smsc1 -> msc2 mt-ForwardSM, smsc1 -> hlr1 sendRoutingInfoForSM msisdn=alice, smsc1 -> msc1 mt-ForwardSM]
      state:
        alice.reports: [{to: "99910100002", status: delivered, text: again}]
        alice.inbox.count: 0
        smsc1: {accepted: 6, delivered: 6}
  - do: sms alice alice ""
    expect:
      state: {alice.inbox.count: 1, alice.inbox.last: ""}
  - say: A phone in a network that has forgotten it registers and sends again.
    do: [restart vlr1, sms alice bob restored]
    expect:
      flow: [msc1 -> alice cmServiceReject, vlr1 -> hlr1 updateLocation, msc1 -> smsc1 mo-ForwardSM]
      state: {bob.inbox.last: restored}
