# tshark: gsm_old.localValue=44 gsm_sms.tp-dcs=0 gsm_sms.sms_text="5€ [à] ~Ω@"
# tshark: gsm_old.localValue=44 gsm_sms.tp-dcs=8 gsm_sms.sms_text="Привет 😀"
# tshark: gsm_old.localValue=44 gsm_sms.tp-dcs=4 gsm_sms.sms_body=00ff7f80
# tshark: gsm_old.localValue=44 gsm_sms.udh.mm.msg_part=2 gsm_sms.sms_text="{xxxxxxxxxxxxxxxxxxxx"
# tshark: gsm_old.localValue=44 gsm_sms.tp-dcs=16 gsm_sms.sms_text=flash
title: Alphabets, data and long texts
steps:
  - do: [attach alice a1, attach bob b1, 'sms alice bob "5€ [à] ~Ω@"']
    expect:
      state: {bob.inbox.last: "5€ [à] ~Ω@", bob.inbox.messages.last.coding: gsm7}
  - do: sms alice bob "Привет 😀"
    expect:
      state: {bob.inbox.last: "Привет 😀", bob.inbox.messages.last.coding: ucs2}
  - do: sms alice bob "00ff 7f80" data=true
    expect:
      state: {bob.inbox.last: 00ff7f80, bob.inbox.messages.last.coding: binary}
  - say: The parts share one connection, one enquiry, one paging and one report.
    do: sms alice bob "012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789abc{xxxxxxxxxxxxxxxxxxxx" report=true
    expect:
      flow:
        - msc1 -> smsc1 mo-ForwardSM
        - msc1 -> smsc1 mo-ForwardSM
        - smsc1 -> hlr1 sendRoutingInfoForSM
        - smsc1 -> msc2 mt-ForwardSM imsi=bob moreMessagesToSend=true
        - smsc1 -> msc2 mt-ForwardSM noSM-RP-DA=true noSM-RP-OA=true
      state:
        bob.inbox: {count: 4, incomplete: 0, last: "012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789abc{xxxxxxxxxxxxxxxxxxxx"}
        bob.inbox.messages.last.parts: 2
        alice.reports: [{status: delivered}]
  - do: sms alice bob "жжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжж😀жжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжж"
    expect:
      state: {bob.inbox.count: 5, bob.inbox.messages.last.parts: 3, bob.inbox.last: "жжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжж😀жжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжжж"}
  - say: A message of class 0 needs no memory.
    do: [memory bob full, sms alice bob flash class=0]
    expect:
      state: {bob.inbox.last: flash}
