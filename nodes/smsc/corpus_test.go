package smsc_test

import (
	"encoding/hex"
	"fmt"
	"strings"
	"testing"

	"coresim/internal/element"
	"coresim/internal/kernel/event"
	"coresim/internal/testkit/commandtest"
	"coresim/internal/testkit/judge"
	"coresim/internal/testkit/judge/tshark"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

type begin struct {
	ID, Hex string
	Expect  struct {
		Type, OTID string
		Opcodes    []gsmmap.OpCode
		IMSI, E164 []string
	}
}

// performers names the node that performs each operation. forwardSM shares its code with mo-ForwardSM,
// and the corpus has it only on the way to a phone.
var performers = map[gsmmap.OpCode]string{44: "msc", 45: "hlr", 46: "msc", 47: "hlr", 49: "smsc", 64: "smsc"}

// deaf stands for a peer that only sends.
type deaf struct{}

func (deaf) Unitdata(sccp.Unitdata)                 {}
func (deaf) Notice(sccp.Unitdata, sccp.ReturnCause) {}

// rigFor returns a network with the subscriber, and the centre, that a Begin names.
func rigFor(t *testing.T, row begin, to string) *rig {
	imsi, msisdn, centre := "001010000000001", "99910100001", "99910000004"
	if to == "msc" {
		imsi = row.Expect.IMSI[0]
	} else {
		msisdn, centre = row.Expect.E164[0], row.Expect.E164[1]
	}
	top, err := topology.Parse("corpus.yaml", fmt.Appendf(nil, `
plmns: {home: {mcc: %s, mnc: %s, cc: 999, ndc: 10}}
nodes:
  hlr: {type: hlr, pc: 1, gt: 99910000001}
  vlr: {type: vlr, pc: 2, gt: 99910000002}
  msc: {type: msc, pc: 3, gt: 99910000003}
  smsc: {type: smsc, pc: 4, gt: %s}
  peer: {type: eir, pc: 5, gt: 99910000005}
cells: {a1: {msc: msc, lac: 1, ci: 1}}
subscribers: [{name: bob, imsi: %s, msisdn: %s}]`, imsi[:3], imsi[3:5], centre, imsi, msisdn))
	if err != nil {
		t.Fatal(err)
	}
	r := &rig{commandtest.New(t, top, 1)}
	r.Do("attach bob a1")
	return r
}

func TestAnswersTheBeginsOfOtherImplementations(t *testing.T) {
	var batch tshark.Batch
	var answered []begin
	for _, row := range judge.Corpus[begin](t, "tcap.jsonl") {
		if row.Expect.Type != "begin" || len(row.Expect.Opcodes) != 1 || performers[row.Expect.Opcodes[0]] == "" {
			continue
		}
		code := row.Expect.Opcodes[0]
		to := performers[code]
		r := rigFor(t, row, to)
		if to == "smsc" {
			r.Do("fail msc", "sms smsc bob waiting", "recover msc")
		}
		var answers []*event.Event
		r.Events.Subscribe(func(e *event.Event) {
			if e.Kind == event.Wire && e.To == "peer" {
				answers = append(answers, e)
			}
		})
		simulated, _ := r.Node("peer")
		peer := simulated.Common()
		peer.SCCP.Bind(peer.Node.SSN, deaf{})
		data, err := hex.DecodeString(row.Hex)
		if err == nil {
			err = peer.SCCP.Send(sccp.Unitdata{Called: element.AddressOf(r.Topology.Node(to)), Calling: peer.MAP.Address(), Data: data})
		}
		if err != nil {
			t.Fatal(err)
		}
		r.Do("wait 31s")
		r.ExpectNothingOpen()
		if to != "hlr" && r.Value("bob.inbox.count").Text == "0" && r.Value("bob.inbox.incomplete").Text == "0" {
			t.Errorf("%s: nothing has reached the phone", row.ID)
		}
		if code == 49 { // it has no answer
			continue
		}
		if len(answers) == 0 {
			t.Fatalf("%s has no answer", row.ID)
		}
		answered = append(answered, row)
		batch.Add(row.ID, answers[0])
	}
	frames := batch.Clean(t, "tcap.dtid", "gsm_old.returnResultLast_element", "e212.imsi")
	if len(answered) < 10 || len(frames) != len(answered) {
		t.Fatalf("%d Begins had %d answers", len(answered), len(frames))
	}
	for i, row := range answered {
		f := frames[i]
		if strings.ReplaceAll(f.Field("tcap.dtid"), ":", "") != row.Expect.OTID || f.Fields["gsm_old.returnResultLast_element"] == nil ||
			row.Expect.Opcodes[0] == 45 && f.Field("e212.imsi") != "001010000000001" {
			t.Errorf("%s: tshark reads the answer as %q", row.ID, f.Info)
		}
	}
}
