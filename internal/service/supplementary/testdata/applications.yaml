title: USSD applications from the network file
network: network.yaml
# tshark: gsm_map.ussd_string=Привет
# tshark: gsm_old.localValue=60 gsm_map.ussd_string=Zoë
steps:
  - attach alice a1
  - {do: 'ussd alice *120#', expect: {value: 001010000000001 is at 99910000011}}
  - {do: 'ussd alice *120*9#', expect: {value: Nine}}
  - {do: 'ussd alice 7', expect: {value: Привет}}
  - {do: 'ussd alice *121# Zoë', expect: {value: "Hello, Zoë"}}
  - {do: 'ussd alice *121*0#', expect: {value: Goodbye, never: [hlr1 -> vlr1 unstructuredSS-Request]}}
  - {do: 'ussd alice *123# 5', expect: {value: Added 5, flow: [hlr1 -> scf processUnstructuredSS-Request msisdn=alice]}}
  - {do: ['ussd alice *123*1#', ussd alice 6], expect: {value: Added 6}}
  - {do: ['ussd alice *123#', ussd-cancel alice], expect: {flow: [hlr1 -> scf abort]}}
  - {do: 'ussd alice *100#', expect: {result: unexpectedDataValue}}
  - 'ussd alice *#100#'
  - do: ['set hlr1 ussd="{default: {text: Closed}}"', 'ussd alice *999#']
    expect: {value: Closed}
  - {do: 'ussd alice *120*9#', expect: {value: Nine}}
  - do: ['ussd alice *121#', wait 21s]
    expect: {state: {alice.menu: false, hlr1.dialogues: 0}}
