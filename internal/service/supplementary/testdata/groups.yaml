title: Each basic service group has its own settings
# tshark: gsm_old.localValue=10 gsm_map.teleservice=96
steps:
  - set alice teleservices=telephony,allShortMessageServices,automaticFacsimileGroup3 bearer_services=dataCDA-9600bps,general-dataCDS,general-padAccessCA,general-dataPDS
  - attach alice a1
  - 'ussd alice **67*+99910100002#'
  - do: 'ussd alice **67*0049301234567*13#'
    expect:
      value: "Forwarding when busy: active to +49301234567 (fax)"
  - 'ussd alice ##67**22#'
  - 'ussd alice #67**21#'
  - do: 'ussd alice *#67#'
    expect:
      value: "Forwarding when busy: active to +99910100002 (speech); active to +49301234567 (fax); registered to +99910100002 (async-data, pad)"
  - do: 'ussd alice *#67**24#'
    expect:
      value: "Forwarding when busy: not active"
  - do: 'ussd alice *33*0000*16#'
    expect:
      value: "Barring of outgoing calls: active (sms)"
      state: {vlr1.alice.call_barring.baoc: {sms: active, speech: none}}

  - say: The longest data still arrives.
    do: ['ussd alice **004*+123456789012345**30#', 'ussd alice #004**25#', move alice b1]
    expect:
      state: {vlr2.alice.forwarding.cfnry: {packet-data.state: active, async-data.state: registered}}
