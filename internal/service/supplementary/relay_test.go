package supplementary_test

import (
	"testing"
	"time"

	"coresim/internal/element"
	"coresim/internal/kernel/sim"
	"coresim/internal/network"
	"coresim/internal/service/supplementary"
	"coresim/internal/testkit/scenariotest"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
)

const relayNetwork = `
network:
  plmns: {home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}}
  nodes:
    hlr1: {type: hlr, pc: 101, gt: "99910000001", ussd: {default: scf, "*8#": "99910000001", "*9#": "4930555"}}
    vlr1: {type: vlr, pc: 111, gt: "99910000011"}
    msc1: {type: msc, pc: 112, gt: "99910000012", vlr: vlr1}
    scf:  {type: scripted, pc: 170, gt: "99910000070"}
  cells: {a1: {msc: msc1, lac: 100, ci: 1, lat: 52.5, lon: 13.4}}
  subscribers: [{name: alice, imsi: "001010000000001", msisdn: "99910100001"}]
`

// application is a gsmSCF that does what a scripted one cannot: it walks away in the middle of a menu,
// and opens dialogues of several operations.
type application struct {
	*element.Base
	t *testing.T
}

func runApplication(t *testing.T, n *network.Network) {
	scf, err := n.Node("scf")
	if err != nil {
		t.Fatal(err)
	}
	a := application{scf.Common(), t}
	a.MAP.Accept(gsmmap.NetworkUnstructuredSSContext)
	a.MAP.OnOpen(func(d *dialogue.Dialogue) { dialogue.HandleIn(d, gsmmap.ProcessUnstructuredSSRequest, a.process) })
}

func (a application) text(text string) *gsmmap.USSDArg {
	arg, err := supplementary.USSD(text)
	if err != nil {
		a.t.Error(err)
	}
	return arg
}

func (a application) later(fn func()) {
	a.Scope.StartLong(new(sim.Timer), 5*time.Second, func() { a.Scope.Go(fn) })
}

func (a application) process(d *dialogue.Dialogue, arg *gsmmap.USSDArg) (*gsmmap.USSDRes, error) {
	switch code, _ := supplementary.Text(arg.USSDDataCodingScheme, arg.USSDString); code {
	case "*2#":
		return nil, gsmmap.ErrUnexpectedDataValue
	case "*3#":
		a.later(func() { d.Abort(dialogue.AbortUserSpecific) })
	case "*4#":
		return &gsmmap.USSDRes{USSDDataCodingScheme: 0xe4, USSDString: []byte{1}}, nil
	case "*5#", "*6#":
		a.later(func() { a.callBack(code == "*5#") })
		return supplementary.USSDResult("We will call back")
	}
	if _, err := dialogue.Invoke(d, gsmmap.UnstructuredSSNotify, a.text("One moment")); err != nil {
		return nil, err
	}
	reply, err := dialogue.Invoke(d, gsmmap.UnstructuredSSRequest, a.text("Amount"))
	if err != nil {
		return nil, err
	}
	amount, _ := supplementary.Text(reply.USSDDataCodingScheme, reply.USSDString)
	return supplementary.USSDResult("Paid " + amount + " for " + arg.MSISDN.Digits)
}

func (a application) callBack(closes bool) {
	d := a.OpenAbout("001010000000001", a.HomeOf("001010000000001"), gsmmap.NetworkUnstructuredSSContext)
	for _, question := range []string{"First", "Second"} {
		if _, err := dialogue.Invoke(d, gsmmap.UnstructuredSSRequest, a.text(question)); err != nil {
			return
		}
	}
	if closes {
		d.Close()
	}
}

func TestRelay(t *testing.T) {
	scenariotest.Run(t, scenariotest.Case{Name: "from the phone", Before: runApplication, Text: relayNetwork + `
# tshark: sccp.called.ssn=147 gsm_map.ussd_string=*1# e164.msisdn=99910100001 e212.imsi=001010000000001
steps:
  - attach alice a1
  - do: 'ussd alice *1# 5'
    expect:
      value: Paid 5 for 99910100001
      flow:
        - hlr1 -> scf processUnstructuredSS-Request
        - scf -> hlr1 unstructuredSS-Notify
        - hlr1 -> vlr1 unstructuredSS-Notify
        - scf -> hlr1 unstructuredSS-Request
        - hlr1 -> vlr1 unstructuredSS-Request
        - hlr1 -> scf unstructuredSS-Request result decoded=5
        - hlr1 -> vlr1 processUnstructuredSS-Request result
  - {do: ['ussd alice *1#', ussd alice 7], expect: {value: Paid 7 for 99910100001}}
  - {do: 'ussd alice *100#', expect: {never: [hlr1 -> scf]}}
  - {do: 'ussd alice *2#', expect: {result: unexpectedDataValue}}
  - {do: 'ussd alice *4#', expect: {result: unknownAlphabet, value: Unknown alphabet}}
  - do: ['ussd alice *1#', ussd-cancel alice]
    expect: {flow: [vlr1 -> hlr1 abort, hlr1 -> scf abort], state: {scf.dialogues: 0}}
  - do: ['ussd alice *3#', wait 6s]
    expect: {state: {alice.menu: false, alice.screen: Request not completed, hlr1.dialogues: 0, vlr1.dialogues: 0}}
  - {do: 'ussd alice *8#', expect: {result: systemFailure}}
  - {do: 'ussd alice *9#', expect: {result: systemFailure}}
  - {do: [set vlr1 map_version=1, 'ussd alice *5#'], expect: {value: We will call back}}
  - {do: [fail scf, 'ussd alice *1#'], expect: {result: systemFailure}}
`}, scenariotest.Case{Name: "from the network", Before: runApplication, Text: relayNetwork + `
steps:
  - attach alice a1
  - {do: ['ussd alice *5#', wait 6s], expect: {state: {alice.screen: First}}}
  - {do: ussd alice a, expect: {value: Second, never: [msc1 -> alice paging]}}
  - {do: ussd alice b, expect: {state: {alice.menu: false, scf.dialogues: 0, hlr1.dialogues: 0, vlr1.dialogues: 0}}}
  - do: ['ussd alice *5#', wait 6s, ussd-cancel alice]
    expect: {flow: [vlr1 -> hlr1 abort, hlr1 -> scf abort]}
  - say: An application that never ends its dialogue does not keep the phone busy.
    do: ['ussd alice *6#', wait 6s, ussd alice a b, ussd-notify alice Hello]
    expect: {flow: [hlr1 -> scf abort], state: {scf.dialogues: 0}}
`})
}
