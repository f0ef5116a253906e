# tshark: gsm_sms.tp-oa=Test gsm_sms.dis_field_addr.length=7 gsm_sms.sms_text="Your code is 1234"
# tshark: gsm_sms.sms_text=east gsm_sms.scts.hour=2
# tshark: gsm_sms.sms_text=west gsm_sms.scts.hour=22
title: A centre sends by itself, and stamps by its own clock
steps:
  - do: [attach bob b1, sms smsc1 bob "Your code is 1234" sender=Test report=true]
    expect:
      never: ["* -> * mo-ForwardSM"]
      state: {bob.inbox.from: Test, bob.inbox.last: Your code is 1234, smsc1.reports: [{status: delivered, text: Your code is 1234}]}
  - do: [set smsc1 utc_offset=2, sms smsc1 bob east]
    expect:
      flow: [smsc1 -> msc2 mt-ForwardSM sm-RP-UI=040b919919000060f100005210102000108004e5f09c0e] # the zone is 80
      state: {bob.inbox.from: "99910000061", bob.inbox.messages.last.time: "2025-01-01T02:00:01+02:00"}
  - do: [set smsc1 utc_offset=-2, sms smsc1 bob west sender=4711]
    expect:
      flow: [smsc1 -> msc2 mt-ForwardSM sm-RP-UI=040491741100004221132200208804f7f29c0e] # and here 88
      state: {bob.inbox.from: "4711", bob.inbox.messages.last.time: "2024-12-31T22:00:02-02:00"}
  - do: [fail smsc1, sms smsc1 bob no]
    expect: {result: unreachable}
