title: USSD from the phone, and each way in which a menu ends
# tshark: gsm_old.localValue=59 gsm_map.ussd_string=*#100# e212.imsi=001010000000001 e164.msisdn=99910100001
# tshark: gsm_old.localValue=59 gsm_map.ussd_string="Your number is +99910100001"
# tshark: gsm_old.localValue=60 gsm_map.ussd_string=2
steps:
  - attach alice a1
  - {do: 'ussd alice *#100#', expect: {value: Your number is +99910100001}}
  - {do: 'ussd alice *100#', expect: {value: Your number is +99910100001}}
  - {do: 'ussd alice *999#', expect: {result: unexpectedDataValue}}
  - do: 'ussd alice *101# 2 1 2'
    expect:
      value: Nothing was bought
      flow:
        - hlr1 -> vlr1 unstructuredSS-Request
        - hlr1 -> vlr1 unstructuredSS-Request
        - hlr1 -> vlr1 unstructuredSS-Request
        - hlr1 -> vlr1 processUnstructuredSS-Request result
  - {do: 'ussd alice *101*2# 2', expect: {value: "Buy a week bundle?\n1 Yes\n2 No", state: {alice.menu: true}}}
  - {do: [wait 50s, ussd alice 2], expect: {value: Nothing was bought, state: {alice.menu: false}}}
  - {do: 'ussd alice *101# 9 "" 1 unused', expect: {value: Your balance is 10.00}}
  - {do: 'ussd alice *101# 9 9 9', expect: {value: That is not on the menu}}

  - say: The user does not reply.
    do: ['ussd alice *101#', wait 61s]
    expect:
      flow: [msc1 -> alice releaseComplete, vlr1 -> hlr1 abort]
      state: {alice.screen: Timed out, alice.menu: false, hlr1.dialogues: 0, vlr1.dialogues: 0}
  - {do: ussd alice 1, expect: {result: unexpectedDataValue}}

  - say: The user leaves.
    do: ['ussd alice *101#', ussd-cancel alice]
    expect:
      flow: [alice -> msc1 releaseComplete, vlr1 -> hlr1 abort]
      state: {alice.screen: none, hlr1.dialogues: 0}
  - ussd-cancel alice
  - do: ['ussd alice *101#', 'ussd alice *100#']
    expect: {value: Your number is +99910100001, flow: [vlr1 -> hlr1 abort]}
  - do: ['ussd alice *101#', detach alice]
    expect: {state: {hlr1.dialogues: 0}}
  - do: [attach alice a1, 'ussd alice *101#', coverage alice off, ussd alice 1]
    expect: {result: timeout, state: {hlr1.dialogues: 0}}
  - do: [coverage alice on, 'ussd alice *101#', coverage alice off, ussd-cancel alice, wait 61s]
    expect: {state: {hlr1.dialogues: 0, vlr1.dialogues: 0}}
  - do: [coverage alice on, 'ussd alice *101#', move alice b1, ussd alice 1]
    expect: {value: Your balance is 10.00}

  - say: A node goes down.
    do: ['ussd alice *101#', restart msc2]
    expect: {state: {alice.menu: false, hlr1.dialogues: 0, vlr2.dialogues: 0}}
  - do: ['ussd alice *101#', restart hlr1, ussd alice 1]
    expect: {result: aborted, state: {vlr2.dialogues: 0}}
  - do: ['ussd alice *101#', restart vlr2, wait 11m]
    expect: {state: {alice.menu: false, alice.screen: Request not completed, hlr1.dialogues: 0}}
  - {do: 'ussd alice *100#', expect: {flow: [vlr2 -> hlr1 updateLocation, vlr2 -> hlr1 processUnstructuredSS-Request]}}
