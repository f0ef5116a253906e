title: USSD that the network begins
# tshark: gsm_old.localValue=61 gsm_map.ussd_string="Good morning" e212.imsi=001010000000001
# tshark: gsm_old.localValue=60 gsm_map.ussd_string="Tea or coffee"
# tshark: gsm_old.localValue=72
steps:
  - {do: ussd-notify alice Hello, expect: {result: absentSubscriber, never: [hlr1 -> vlr1]}}
  - attach alice a1
  - do: ussd-notify alice "Good morning"
    expect:
      flow: [hlr1 -> vlr1 unstructuredSS-Notify, msc1 -> alice paging, vlr1 -> hlr1 unstructuredSS-Notify result, msc1 -> alice releaseComplete]
      state: {alice.screen: Good morning, alice.menu: false, vlr1.dialogues: 0}
  - {do: ussd-request alice "Tea or coffee" tea, expect: {value: tea}}
  - {do: [ussd-answer alice coffee, ussd-request alice "Tea or coffee"], expect: {value: coffee}}
  - {do: ussd-request alice "Sugar", expect: {state: {alice.screen: "Sugar", alice.menu: true}}}
  - {do: ussd-notify alice Hello, expect: {result: ussd-Busy, state: {alice.screen: "Sugar", alice.menu: true}}}
  - do: ussd alice no
    expect: {flow: [vlr1 -> hlr1 unstructuredSS-Request result decoded=no], state: {hlr1.dialogues: 0}}
  - do: [ussd-request alice "Milk", wait 61s]
    expect: {flow: [vlr1 -> hlr1 unstructuredSS-Request result], state: {alice.menu: false, hlr1.dialogues: 0}}
  - do: [ussd-request alice "Milk", ussd-cancel alice]
    expect: {flow: [vlr1 -> hlr1 abort], state: {hlr1.dialogues: 0}}
  - do: ['ussd alice *101#', ussd-request alice "Milk" yes]
    expect: {result: ussd-Busy}
  - {do: ussd alice 1, expect: {value: Your balance is 10.00}}
  - do: [ussd-request alice "Milk", restart msc1]
    expect: {state: {alice.menu: false, hlr1.dialogues: 0}}

  - {do: [coverage alice off, ussd-notify alice Hello], expect: {result: absentSubscriber, flow: [msc1 -> alice paging]}}
  - {do: [coverage alice on, detach alice, ussd-notify alice Hello], expect: {result: absentSubscriber, never: [msc1 -> alice paging]}}
  - {do: [attach alice a1, restart vlr1, ussd-notify alice Hello], expect: {result: absentSubscriber}}
  - {do: [withdraw alice, ussd-notify alice Hello], expect: {result: unknownSubscriber}}
