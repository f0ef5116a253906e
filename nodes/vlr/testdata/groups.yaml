title: A code may stand for a group of services
steps:
  - do:
      - set alice teleservices=[telephony,allShortMessageServices,facsimileGroup4] bearer_services=[dataCDA-300bps,dataCDA-9600bps,dataCDS-9600bps,padAccessCA-300bps]
      - set alice forwarding.cfu=99910100002 forwarding.cfb=99910100002 call_barring=boic
      - attach alice a1
      - 'send hlr1 vlr1 deleteSubscriberData {imsi: alice, basicServiceList: [{ext-Teleservice: allShortMessageServices}, {ext-BearerService: allDataCDA-Services}]}'
    expect:
      state: {vlr1.alice: {teleservices: [telephony, facsimileGroup4], bearer_services: [dataCDS-9600bps, padAccessCA-300bps]}}
  - do: 'send hlr1 vlr1 deleteSubscriberData {imsi: alice, basicServiceList: [{ext-Teleservice: allDataTeleservices}, {ext-BearerService: allAsynchronousServices}]}'
    expect:
      state: {vlr1.alice: {teleservices: [telephony], bearer_services: [dataCDS-9600bps]}}
  - do: 'send hlr1 vlr1 deleteSubscriberData {imsi: alice, ss-List: [allCondForwardingSS, barringOfOutgoingCalls]}'
    expect:
      state: {vlr1.alice: {forwarding: {cfb: withdrawn, cfu.speech.state: active}, call_barring.boic: withdrawn, privacy: [universal]}}
  - {do: 'ussd alice *#67#', expect: {result: ss-NotAvailable}}
  - do: 'send hlr1 vlr1 deleteSubscriberData {imsi: alice, ss-List: [allSS], basicServiceList: [{ext-Teleservice: allTeleservices}, {ext-BearerService: allBearerServices}]}'
    expect:
      state: {vlr1.alice: {forwarding.cfu: withdrawn, privacy: none, teleservices: none, bearer_services: none}}
  - say: What was granted as a group can be taken away one by one.
    do:
      - 'send hlr1 vlr1 insertSubscriberData {imsi: alice, teleserviceList: [allSpeechTransmissionServices, allShortMessageServices]}'
      - 'send hlr1 vlr1 deleteSubscriberData {imsi: alice, basicServiceList: [{ext-Teleservice: shortMessageMO-PP}]}'
      - sms alice bob Hello
    expect:
      result: teleserviceNotProvisioned
      state: {vlr1.alice.teleservices: [telephony, emergencyCalls, shortMessageMT-PP]}
