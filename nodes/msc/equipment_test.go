package msc_test

import (
	"encoding/hex"
	"errors"
	"slices"
	"testing"
	"time"

	"coresim/internal/element"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/testkit/judge"
	"coresim/internal/testkit/judge/tshark"
	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

const withEquipment = `
plmns:
  home:  {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
  other: {mcc: "310", mnc: "26", cc: "1", ndc: "555"}
nodes:
  hlr:   {type: hlr, plmn: home, pc: 1, gt: "99910000001"}
  vlr:   {type: vlr, plmn: home, pc: 2, gt: "99910000002"}
  msc:   {type: msc, plmn: home, pc: 3, gt: "99910000003"}
  far:   {type: scripted, plmn: home, pc: 4, gt: "99910000004", ssn: 8}
  vlr-o: {type: vlr, plmn: other, pc: 5, gt: "15550000005"}
  msc-o: {type: msc, plmn: other, pc: 6, gt: "15550000006"}
cells:
  a1: {msc: msc, lac: 1, ci: 1}
  z1: {msc: far, lac: 9, ci: 1}
  z2: {msc: far, lac: 9, ci: 2}
  o1: {msc: msc-o, lac: 98, ci: 58582}
subscribers: [{name: alice, imsi: "001010000000001", msisdn: "99910100001"}]`

// equipment plays another vendor's MSC, message by message.
type equipment struct {
	*rig
	base    *element.Base
	d       *dialogue.Dialogue
	heard   []string
	changed sim.Condition
}

func newEquipment(t *testing.T) *equipment {
	top, err := topology.Parse("equipment.yaml", []byte(withEquipment))
	if err != nil {
		t.Fatal(err)
	}
	e := &equipment{rig: newRig(t, top, 1)}
	far, _ := e.Node("far")
	e.base = far.Common()
	return e
}

func (e *equipment) apdu(m bssap.Message) gsmmap.AccessNetworkSignalInfo {
	octets, err := bssap.Encode(m)
	if err != nil {
		e.T.Fatal(err)
	}
	return gsmmap.AccessNetworkSignalInfo{AccessNetworkProtocolID: gsmmap.AccessNetworkProtocolIDTs3G48006, SignalInfo: octets}
}

func (e *equipment) hear(info gsmmap.AccessNetworkSignalInfo) {
	m, err := bssap.Decode(info.SignalInfo)
	if err != nil {
		e.T.Error(err)
		return
	}
	e.heard = append(e.heard, bssap.Name(m))
}

// act runs fn as the equipment, and what follows from it.
func (e *equipment) act(fn func()) {
	e.base.Scope.Go(fn)
	e.Loop.Settle()
}

func (e *equipment) wantHeard(messages ...string) {
	e.T.Helper()
	if !slices.Equal(e.heard, messages) {
		e.T.Errorf("the equipment heard %q, want %q", e.heard, messages)
	}
	e.heard = nil
}

func (e *equipment) wantNoLeak() {
	e.T.Helper()
	if leaks := e.Leaks(); len(leaks) > 0 {
		e.T.Errorf("left open: %q", leaks)
	}
}

func (e *equipment) tell(m bssap.Message) {
	dialogue.Start(e.d, gsmmap.ProcessAccessSignalling, &gsmmap.ProcessAccessSignallingArg{AnAPDU: e.apdu(m)})
}

func cell(lac, ci uint16) bssap.Cell { return bssap.Cell{Form: bssap.CellInArea, LAC: lac, ID: ci} }

var (
	a1        = gsmmap.CGI{LAI: gsmmap.LAI{PLMN: gsmmap.PLMN{MCC: "001", MNC: "01"}, LAC: 1}, CI: 1}
	requestA1 = &bssap.HandoverRequest{Channel: bssap.SpeechChannel(), Classmark: bssap.PlainClassmark(), Serving: cell(9, 1), Target: cell(1, 1)}
)

// takeCalls has the equipment act as MSC-B. It queues each request, and the phone arrives if it is to.
func (e *equipment) takeCalls(arrives bool) {
	dialogue.Handle(e.base.MAP, gsmmap.PrepareHandover, func(d *dialogue.Dialogue, arg *gsmmap.PrepareHOArg) (*gsmmap.PrepareHORes, error) {
		e.d = d
		d.KeepOpen()
		e.hear(*arg.AnAPDU)
		dialogue.HandleIn(d, gsmmap.ForwardAccessSignalling, func(_ *dialogue.Dialogue, arg *gsmmap.ForwardAccessSignallingArg) (*gsmmap.None, error) {
			e.hear(arg.AnAPDU)
			return nil, nil
		})
		e.base.Scope.Go(func() {
			e.base.Scope.Sleep(time.Second)
			e.tell(&bssap.HandoverRequestAcknowledge{Command: bssap.Layer3{0x06, 0x2b, 1, 2, 3, 4, 5, 6, 7}})
			if e.base.Scope.Sleep(time.Second); arrives {
				dialogue.Start(d, gsmmap.SendEndSignal, &gsmmap.SendEndSignalArg{AnAPDU: e.apdu(&bssap.HandoverComplete{})}).
					Then(func(_ *gsmmap.SendEndSignalRes, err error) {
						if err == nil {
							e.heard = append(e.heard, "the end")
						}
					})
			}
		})
		return &gsmmap.PrepareHORes{HandoverNumber: gsmmap.International("4930555000")}, nil
	})
}

func TestHandsACallToEquipment(t *testing.T) {
	e := newEquipment(t)
	e.takeCalls(false)
	if got := e.Try("attach alice a1", "emergency alice", "move alice z1").Outcome; got != "timeout" {
		t.Errorf("with no word of the phone the handover ends with %s", got)
	}
	e.want("alice.call.cell", "a1")
	e.wantNoLeak()

	e.takeCalls(true)
	if got := e.Try("move alice z1").Outcome; got != "ok" {
		t.Fatalf("the handover ends with %s", got)
	}
	e.want("a1.channels", "0")
	e.act(func() { e.tell(&bssap.HandoverPerformed{Cause: bssap.CauseBetterCell, Cell: cell(9, 2)}) })
	e.want("alice.call.cell", "z2")
	if got := e.Try("move alice a1").Outcome; got != "unreachable" {
		t.Errorf("a move out of the equipment's cell ends with %s", got)
	}
	e.wantHeard("Handover Request", "Handover Request")

	e.act(func() {
		arg := &gsmmap.PrepareSubsequentHOArg{TargetCellID: a1.Octets(), TargetMSCNumber: gsmmap.International("4930111"), AnAPDU: new(e.apdu(requestA1))}
		if _, err := dialogue.Invoke(e.d, gsmmap.PrepareSubsequentHandover, arg); !errors.Is(err, gsmmap.ErrUnknownMSC) {
			t.Errorf("a stranger's number gives %v", err)
		}
		arg.TargetMSCNumber = gsmmap.International("99910000003")
		res, err := dialogue.Invoke(e.d, gsmmap.PrepareSubsequentHandover, arg)
		if err != nil {
			t.Error(err)
			return
		}
		e.hear(res.AnAPDU)
	})
	e.want("alice.call.cell", "a1")
	e.wantHeard("Handover Request Acknowledge", "the end")

	e.Try("move alice z1", "hangup alice")
	e.wantHeard("Handover Request", "Release", "the end")
	e.Try("attach alice a1", "emergency alice", "move alice z1")
	e.act(func() { e.tell(&bssap.ClearRequest{Cause: bssap.CauseRadioFailure}) })
	e.want("alice.call.state", "")
	e.wantNoLeak()
}

// handCall has the equipment act as MSC-A. ended is for the answer to sendEndSignal.
func (e *equipment) handCall(ended *bool) {
	e.act(func() {
		e.d = e.base.MAP.Open(element.AddressOf(e.Topology.Node("msc")), gsmmap.HandoverControlContext)
		dialogue.HandleIn(e.d, gsmmap.ProcessAccessSignalling, func(_ *dialogue.Dialogue, arg *gsmmap.ProcessAccessSignallingArg) (*gsmmap.None, error) {
			e.hear(arg.AnAPDU)
			return nil, nil
		})
		dialogue.HandleIn(e.d, gsmmap.SendEndSignal, func(d *dialogue.Dialogue, arg *gsmmap.SendEndSignalArg) (*gsmmap.SendEndSignalRes, error) {
			e.hear(arg.AnAPDU)
			e.base.Scope.Park(&e.changed, func() bool { return *ended })
			d.EndWithAnswer()
			return nil, nil
		})
		res, err := dialogue.Invoke(e.d, gsmmap.PrepareHandover, &gsmmap.PrepareHOArg{AnAPDU: new(e.apdu(requestA1))})
		if err != nil || res.HandoverNumber.IsZero() {
			e.T.Errorf("prepareHandover gives %v, %v", res, err)
			return
		}
		e.hear(*res.AnAPDU)
	})
}

func TestTakesACallFromEquipment(t *testing.T) {
	e, ended := newEquipment(t), false
	e.handCall(&ended)
	e.want("a1.channels", "1")
	e.want("msc.handover_numbers.used", "1")
	e.Try("wait 31s")
	if abort, ok := errors.AsType[*dialogue.AbortError](e.d.Err()); !ok || abort.Reason != dialogue.AbortHandoverCancellation {
		t.Errorf("with no phone the dialogue ends with %v", e.d.Err())
	}
	e.want("a1.channels", "0")
	e.want("msc.handover_numbers.used", "0")
	e.wantHeard("Handover Request Acknowledge")

	e.Try("set msc assume_arrival=true")
	e.handCall(&ended)
	e.Try("wait 1h")
	e.want("a1.channels", "1")
	e.act(func() {
		dialogue.Start(e.d, gsmmap.ForwardAccessSignalling, &gsmmap.ForwardAccessSignallingArg{AnAPDU: e.apdu(&bssap.Disconnect{})})
	})
	e.wantHeard("Handover Request Acknowledge", "Handover Detect", "Handover Complete", "Release")
	ended = true
	e.act(e.changed.Broadcast)
	e.want("a1.channels", "0")
	e.wantNoLeak()
}

// deaf is a peer that never answers.
type deaf struct{}

func (deaf) Unitdata(sccp.Unitdata)                 {}
func (deaf) Notice(sccp.Unitdata, sccp.ReturnCause) {}

func TestAnswersTheBeginsOfALiveNetwork(t *testing.T) {
	type begin struct {
		ID, Hex string
		Expect  struct {
			Type    string
			Opcodes []gsmmap.OpCode
		}
	}
	servers := map[gsmmap.OpCode]string{gsmmap.PrepareHandover.Code(): "msc-o", gsmmap.ProvideRoamingNumber.Code(): "vlr-o"}
	var batch tshark.Batch
	asked := 0
	for _, row := range judge.Corpus[begin](t, "tcap.jsonl") {
		if row.Expect.Type != "begin" || len(row.Expect.Opcodes) != 1 || servers[row.Expect.Opcodes[0]] == "" {
			continue
		}
		e, server := newEquipment(t), servers[row.Expect.Opcodes[0]]
		var answers []*event.Event
		e.Events.Subscribe(func(answer *event.Event) {
			if answer.Kind == event.Wire && answer.From == server && answer.To == "far" {
				answers = append(answers, answer)
			}
		})
		data, _ := hex.DecodeString(row.Hex)
		e.base.SCCP.Bind(sccp.SSNMSC, deaf{})
		if err := e.base.SCCP.Send(sccp.Unitdata{Called: element.AddressOf(e.Topology.Node(server)), Calling: e.base.MAP.Address(), Data: data}); err != nil {
			t.Fatal(err)
		}
		e.Try("wait 1m")
		e.want("msc-o.handover_numbers.used", "0")
		e.want("vlr-o.roaming_numbers.used", "0")
		e.wantNoLeak()
		batch.Add(row.ID, answers...)
		asked++
	}
	var numbers, acknowledged int
	for _, frame := range batch.Clean(t, "e164.msisdn", "gsm_a.bssmap.msgtype") {
		numbers += min(1, len(frame.Fields["e164.msisdn"])) // the address of the MSC may follow
		if frame.Field("gsm_a.bssmap.msgtype") == "0x12" {
			acknowledged++
		}
	}
	if asked < 2 || numbers != asked || acknowledged == 0 {
		t.Errorf("%d requests got %d numbers and %d channels", asked, numbers, acknowledged)
	}
}

// TS 29.002, 19.2.3.1: one dialogue asks for several bearers, then for one without a circuit, and then for the circuit.
func TestAsksAgainInOneDialogue(t *testing.T) {
	e := newEquipment(t)
	request := e.apdu(requestA1)
	request.SignalInfo = append(request.SignalInfo, e.apdu(&bssap.Generic{Type: 0x36}).SignalInfo...) // with MSC Invoke Trace (7.6.9.1)
	assignment := e.apdu(&bssap.Generic{Type: 0x01})
	assignment.SignalInfo = append(assignment.SignalInfo, 0, 0) // stray octets are no second message
	e.act(func() {
		d := e.base.MAP.Open(element.AddressOf(e.Topology.Node("msc")), gsmmap.HandoverControlContext)
		defer d.Close()
		for i, step := range []struct {
			arg    gsmmap.PrepareHOArg
			number bool
			err    error
		}{
			{arg: gsmmap.PrepareHOArg{AnAPDU: &request, MultipleBearerRequested: true}},
			{arg: gsmmap.PrepareHOArg{AnAPDU: &request, HONumberNotRequired: true}},
			{arg: gsmmap.PrepareHOArg{AnAPDU: &request}, err: gsmmap.ErrUnexpectedDataValue},
			{arg: gsmmap.PrepareHOArg{AnAPDU: &assignment}, number: true},
			{err: gsmmap.ErrUnexpectedDataValue},
		} {
			res, err := dialogue.Invoke(d, gsmmap.PrepareHandover, &step.arg)
			if !errors.Is(err, step.err) || err == nil && res.HandoverNumber.IsZero() == step.number {
				t.Errorf("request %d gives %+v, %v", i+1, res, err)
			} else if err == nil && res.AnAPDU != nil {
				e.hear(*res.AnAPDU)
			}
		}
	})
	e.wantHeard("Handover Request Acknowledge", "Assignment Complete")
	e.want("msc.handover_numbers.used", "0")
	e.wantNoLeak()
}

func TestTakesARelocationNumberAndTwoMessagesAtOnce(t *testing.T) {
	e := newEquipment(t)
	both := func(first, second bssap.Message) gsmmap.AccessNetworkSignalInfo {
		info := e.apdu(first)
		info.SignalInfo = append(info.SignalInfo, e.apdu(second).SignalInfo...)
		return info
	}
	dialogue.Handle(e.base.MAP, gsmmap.PrepareHandover, func(d *dialogue.Dialogue, _ *gsmmap.PrepareHOArg) (*gsmmap.PrepareHORes, error) {
		e.d = d
		d.KeepOpen()
		d.AfterAnswer(func() {
			dialogue.Start(d, gsmmap.SendEndSignal, &gsmmap.SendEndSignalArg{AnAPDU: e.apdu(&bssap.HandoverComplete{})})
		})
		return &gsmmap.PrepareHORes{
			RelocationNumberList: gsmmap.RelocationNumberList{{HandoverNumber: gsmmap.International("4930555000"), RABID: 1}},
			AnAPDU:               new(both(&bssap.Generic{Type: 0x56}, &bssap.HandoverRequestAcknowledge{Command: bssap.Layer3{0x06, 0x2b, 1, 2, 3, 4, 5, 6, 7}})),
		}, nil
	})
	e.Try("attach alice a1", "emergency alice", "move alice z1")
	e.want("alice.call.cell", "z1")
	e.act(func() {
		dialogue.Start(e.d, gsmmap.ProcessAccessSignalling, &gsmmap.ProcessAccessSignallingArg{
			AnAPDU: both(&bssap.HandoverDetect{}, &bssap.HandoverPerformed{Cause: bssap.CauseBetterCell, Cell: cell(9, 2)}),
		})
	})
	e.want("alice.call.cell", "z2")
}
