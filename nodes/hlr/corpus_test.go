package hlr_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"coresim/internal/element"
	"coresim/internal/kernel/event"
	"coresim/internal/network"
	"coresim/internal/testkit/fixture"
	"coresim/internal/testkit/judge"
	"coresim/internal/testkit/judge/tshark"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
	"coresim/topology"
)

type begin struct {
	ID, Hex string
	Expect  struct {
		Type, OTID, ACN string
		Opcodes         []gsmmap.OpCode
		IMSI            []string
	}
}

// stranger is a VLR that sends what another implementation sent, and acknowledges whatever it is asked.
type stranger struct {
	t    *testing.T
	base *element.Base
}

func (s stranger) send(to sccp.Address, data []byte) {
	if err := s.base.SCCP.Send(sccp.Unitdata{Called: to, Calling: s.base.MAP.Address(), Data: data}); err != nil {
		s.t.Error(err)
	}
}

func (s stranger) Unitdata(u sccp.Unitdata) {
	var m tcap.Message
	if err := tcap.Decode(u.Data, &m); err != nil {
		s.t.Error(err)
	}
	if m.Type != tcap.Continue {
		return
	}
	reply := tcap.Message{Type: tcap.Continue, OTID: m.DTID, DTID: m.OTID}
	for _, invoke := range m.Components {
		reply.Components = append(reply.Components, tcap.Component{Type: tcap.ReturnResultLast, InvokeID: invoke.InvokeID})
	}
	data, err := reply.Append(nil)
	if err != nil {
		s.t.Error(err)
	}
	s.send(u.Calling, data)
}

func (s stranger) Notice(_ sccp.Unitdata, cause sccp.ReturnCause) { s.t.Error(cause) }

// answer returns the messages of the dialogue that a Begin opens with an HLR that has its subscriber.
func answer(t *testing.T, row begin) (events []*event.Event) {
	imsi := row.Expect.IMSI[0]
	top, err := topology.Parse("corpus.yaml", fmt.Appendf(nil, `
plmns: {home: {mcc: %s, mnc: %s, cc: 999, ndc: 10}}
nodes:
  hlr: {type: hlr, pc: 1, gt: 99910000001}
  vlr: {type: vlr, pc: 2, gt: 99910000002}
subscribers: [{imsi: %s, msisdn: 99910100001}]`, imsi[:3], imsi[3:5], imsi))
	if err != nil {
		t.Fatal(err)
	}
	n, err := network.New(top, network.Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	defer n.Close()
	n.Events.Subscribe(func(e *event.Event) { events = append(events, e) })
	peer := stranger{t, n.Nodes()[1].Common()}
	peer.base.SCCP.Bind(sccp.SSNVLR, peer)
	peer.send(element.AddressOf(top.Node("hlr")), fixture.Hex(row.Hex))
	n.Loop.Settle()
	if leaks := n.Leaks(); len(leaks) > 0 {
		t.Errorf("%s left open: %v", row.ID, leaks)
	}
	return events
}

func TestAnswersTheBeginsOfOtherImplementations(t *testing.T) {
	served := []gsmmap.OpCode{gsmmap.UpdateLocation.Code(), gsmmap.SendAuthenticationInfo.Code(), gsmmap.UpdateGPRSLocation.Code()}
	var rows []begin
	var batch tshark.Batch
	for _, row := range judge.Corpus[begin](t, "tcap.jsonl") {
		if row.Expect.Type == "begin" && len(row.Expect.Opcodes) == 1 && slices.Contains(served, row.Expect.Opcodes[0]) {
			rows = append(rows, row)
			batch.Add(row.ID, answer(t, row)[1:]...) // the Begin itself is not ours, and tshark has words on one
		}
	}
	frames := batch.Clean(t, "tcap.end_element", "tcap.dtid", "gsm_old.localValue", "gsm_old.returnResultLast_element", "e164.msisdn", "gsm_map.ms.rand", "gsm_old.rand")
	ends := slices.DeleteFunc(frames, func(f tshark.Frame) bool { return f.Fields["tcap.end_element"] == nil })
	if len(rows) < 10 || len(ends) != len(rows) {
		t.Fatalf("%d Begins had %d Ends", len(rows), len(ends))
	}
	for i, row := range rows {
		end, code := ends[i], row.Expect.Opcodes[0]
		vectors := len(end.Fields["gsm_map.ms.rand"]) + len(end.Fields["gsm_old.rand"])
		switch {
		case strings.ReplaceAll(end.Field("tcap.dtid"), ":", "") != row.Expect.OTID:
			t.Errorf("%s: the End is for transaction %s, not %s", row.ID, end.Field("tcap.dtid"), row.Expect.OTID)
		case end.Fields["gsm_old.returnResultLast_element"] == nil || end.Field("gsm_old.localValue") != fmt.Sprint(int(code)):
			t.Errorf("%s: tshark reads the End as %q", row.ID, end.Info)
		case code == gsmmap.SendAuthenticationInfo.Code() && vectors == 0:
			t.Errorf("%s: tshark finds no vector in the End", row.ID)
		case code != gsmmap.SendAuthenticationInfo.Code() && end.Field("e164.msisdn") != "99910000001":
			t.Errorf("%s: tshark reads the HLR number as %q", row.ID, end.Field("e164.msisdn"))
		}
	}
}
