# tshark: smpp.command_id=0x00000009 smpp.system_id=shop smpp.password=secret
# tshark: smpp.command_id=0x00000004 smpp.source_addr=Shop smpp.destination_addr=99910100001
# tshark: smpp.command_id=0x00000005 smpp.receipted_message_id=1 smpp.message_state=2
# tshark: smpp.command_id=0x80000003 smpp.message_id=3 smpp.message_state=3 smpp.error_code=6
title: An application sends and receives by SMPP
network: network-smpp.yaml
steps:
  - do: smpp shop bind password=wrong
    expect: {result: refused, flow: [smsc1 -> shop bind_transceiver error ESME_RINVPASWD]}
  - do: [attach alice a1, sms alice 1234 early report=true, sms alice 5501 "Привет", sms alice 5599 other]
    expect: {state: {smsc1.smpp.shop.waiting: 2, smsc1.smpp.slow.waiting: 1}}
  - do: smpp shop bind as=transmitter
    expect: {never: [deliver_sm]}
  - do: [smpp shop unbind, smpp shop bind]
    expect:
      flow:
        - smsc1 -> shop deliver_sm source_addr=alice destination_addr=1234 text=early
        - smsc1 -> shop deliver_sm destination_addr=5501 data_coding=8 text=Привет
        - shop -> smsc1 deliver_sm_resp
      state: {smsc1.smpp.shop.delivered: 2, alice.reports.last.status: delivered}

  - do: smpp shop submit alice "Ready for you" sender=Shop receipt=true
    expect:
      flow:
        - smsc1 -> shop submit_sm_resp message_id=1
        - smsc1 -> msc1 mt-ForwardSM
        - smsc1 -> shop deliver_sm esm_class=4 receipted_message_id=1 message_state=DELIVERED
      state: {alice.inbox.last: Ready for you, alice.inbox.from: Shop}
  - do: smpp shop submit alice "Ein langer Text 🍕 that goes in message_payload, since it has more than the 254 octets of short_message, and so reaches the phone in three parts." receipt=failure
    expect:
      never: [deliver_sm]
      state: {alice.inbox.messages.last.parts: 3, alice.inbox.from: "1234"}

  - do: [smpp shop submit bob late validity=10m receipt=failure, smpp shop query 3]
    expect: {flow: [smsc1 -> shop query_sm_resp message_state=ENROUTE]}
  - do: [wait 10m, smpp shop query 3]
    expect: {flow: [smsc1 -> shop deliver_sm message_state=EXPIRED network_error_code=030006, smsc1 -> shop query_sm_resp message_state=EXPIRED]}
  - do: smpp shop submit 99910109999 nobody receipt=true
    expect: {flow: [smsc1 -> shop deliver_sm message_state=UNDELIVERABLE network_error_code=030001]}

  - do: [smpp shop submit alice later schedule=1h, smpp shop submit alice never schedule=1h receipt=true, smpp shop submit alice now]
    expect: {state: {alice.inbox.last: now, smsc1.stored: 3}}
  - do: smpp slow cancel 6
    expect: {result: refused, flow: [smsc1 -> slow cancel_sm error ESME_RINVMSGID]}
  - do: smpp shop cancel 6
    expect: {flow: [smsc1 -> shop cancel_sm_resp, smsc1 -> shop deliver_sm receipted_message_id=6 message_state=DELETED]}
  - do: smpp shop cancel 7
    expect: {result: refused, flow: [smsc1 -> shop cancel_sm_resp ESME_RCANCELFAIL]}
  - do: [restart smsc1, wait 1h]
    expect: {state: {alice.inbox.last: later, smsc1.stored: 0}}

  - do: [smpp slow submit alice 1, smpp slow submit alice 2, wait 1s, smpp slow submit bob 3 schedule=1s validity=2s, smpp slow submit bob 4 schedule=1s validity=2s]
  - do: smpp slow submit alice 5
    expect: {result: refused, flow: [smsc1 -> slow submit_sm error ESME_RTHROTTLED], state: {smsc1.smpp.slow.throttled: 1}}
