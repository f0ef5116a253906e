plmns:
  home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
nodes:
  hlr1:
    type: hlr
    pc: 101
    gt: "99910000001"
    ussd:
      "*100#": none
      "*120#": {text: "{imsi} is at {vlr}"}
      "*120*9#": {text: Nine}
      "*123#": scf
      "7": {text: Привет}
      "*121#":
        text: Your name?
        options: {"0": Goodbye}
        other: Hello, {reply}
  vlr1: {type: vlr, pc: 111, gt: "99910000011", timers: {ussd: 20s}}
  msc1: {type: msc, pc: 112, gt: "99910000012", vlr: vlr1}
  scf:
    type: scripted
    pc: 170
    gt: "99910000070"
    rules:
      - on: processUnstructuredSS-Request
        invoke: {operation: unstructuredSS-Request, argument: {text: Amount}}
        result: {text: "Added ${reply.text}"}
cells:
  a1: {msc: msc1, lac: 100, ci: 1, lat: 52.5, lon: 13.4}
subscribers:
  - name: alice
    imsi: "001010000000001"
    msisdn: "99910100001"
    forwarding:
      cfb: "+999 101 00002"
      cfnry: {to: "99910100002", seconds: 5}
      cfu: {to: "99910100003", active: false}
    call_barring: {boic: all, baic: sms}
    barring_password: "1234"
  - {name: bob, imsi: "001010000000002", msisdn: "99910100002", supplementary_services: [cfu, baoc]}
