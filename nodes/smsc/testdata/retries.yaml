# tshark: gsm_sms.dis_field.st_error=2 gsm_sms.dis.field_st_reason=6
# tshark: gsm_sms.vp.single_shot_sm=1
title: Retries and expiry
steps:
  - do: [attach alice a1, attach bob b1, 'set smsc1 retry=1m,10m validity=30m', fail msc2, sms alice bob long report=true]
  - do: [sms alice bob brief report=true validity=90s, wait 55s]
    expect:
      state: {smsc1.bob: {stored: 2, next_retry: 5s}}
  - do: wait 10s
    expect:
      flow: [smsc1 -> hlr1 sendRoutingInfoForSM sm-RP-PRI=true]
      state: {smsc1.bob.next_retry: 9m55s}
  - say: A message expires from the middle of the queue.
    do: wait 30s
    expect:
      state: {alice.reports: [{text: brief, status: expired}], smsc1.bob.stored: 1}
  - say: The last wait repeats.
    do: wait 10m
    expect:
      state: {smsc1.bob.next_retry: 9m25s}
  - do: wait 20m
    expect:
      state: {alice.reports.last: {text: long, status: expired}, smsc1: {stored: 0, expired: 2, recipients: 0}}
  - do: sms alice bob once once=true report=true
    expect:
      state: {alice.reports.last: {text: once, status: noResponse-givenUp}, smsc1.stored: 0}
  - say: The sender's period goes before the centre's, in each format.
    do: [sms alice bob relative validity=2h, sms alice bob absolute validity=25h, wait 119m]
    expect:
      state: {smsc1.stored: 2}
  - do: wait 22h59m
    expect:
      state: {smsc1.stored: 1}
  - do: wait 3m
    expect:
      state: {smsc1.stored: 0, bob.inbox.count: 0}
  - do: [recover msc2, attach bob b1, fail msc2, sms alice bob late, recover msc2, wait 61s]
    expect:
      state: {bob.inbox.messages: [{text: late}]}
  - say: A report waits for its phone as a message does.
    do: [detach bob, sms alice bob waits report=true, detach alice, attach bob b1, attach alice a1]
    expect:
      flow: [hlr1 -> smsc1 alertServiceCentre msisdn=bob, hlr1 -> smsc1 alertServiceCentre msisdn=alice]
      state: {alice.reports.last: {text: waits, status: delivered}}
