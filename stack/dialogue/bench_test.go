package dialogue

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"coresim/internal/input"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/stack/maptree"
	"coresim/internal/testkit/fixture"
	"coresim/internal/testkit/judge/tshark"
	"coresim/stack/gsmmap"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

const (
	nodePC, peerPC mtp.PointCode = 1, 2
	latency                      = time.Millisecond
	imsi                         = "001010000000001"
)

var (
	nodeAddress = sccp.Address{SSN: sccp.SSNHLR, Title: sccp.E164("9990001")}
	peerAddress = sccp.Address{SSN: sccp.SSNVLR, Title: sccp.E164("9990002")}
	subscriber  = &gsmmap.Address{Nature: gsmmap.NatureInternational, Plan: gsmmap.PlanLandMobile, Digits: imsi}

	plusNumber          = regexp.MustCompile(`\+(\d+)`)
	internationalNumber = regexp.MustCompile(`\{nature: international, plan: isdn, digits: (\d+)\}`)
)

// bench is a node and a peer on one link. The peer is the test itself, message by message, until
// withPeer makes it a provider. The log has what providers send, and what the test adds.
type bench struct {
	t         testing.TB
	loop      *sim.Loop
	events    *event.Stream
	endpoints map[mtp.PointCode]*sccp.Endpoint
	scopes    map[mtp.PointCode]*sim.Scope
	node      *Provider
	peer      *Provider

	nodeID   tcap.TransactionID // the node's latest
	peerID   tcap.TransactionID
	messages []*tcap.Message // that providers have sent
	wire     []*event.Event
	log      []string
	notes    []string
}

func newBench(t testing.TB, cfg Config) *bench {
	b := &bench{
		t: t, loop: sim.New(sim.Config{Seed: 1}), peerID: tcap.TransactionID{Value: 0x1200, Len: 2},
		endpoints: map[mtp.PointCode]*sccp.Endpoint{}, scopes: map[mtp.PointCode]*sim.Scope{},
	}
	t.Cleanup(b.loop.Close)
	b.events = event.NewStream(b.loop)
	b.events.SubscribeTo(event.Note, func(e *event.Event) {
		b.notes = append(b.notes, fmt.Sprintf("%s: %s", e.Topic, e.Text))
	})
	for _, pc := range []mtp.PointCode{nodePC, peerPC} {
		b.scopes[pc] = b.loop.NewScope(fmt.Sprint("node", pc))
		b.endpoints[pc] = sccp.NewEndpoint(sccp.Config{Scope: b.scopes[pc], PC: pc, STP: nodePC + peerPC - pc, Transfer: b.transfer})
	}
	b.endpoints[peerPC].Bind(peerAddress.SSN, deaf{})
	b.node = b.provider(nodePC, nodeAddress, cfg)
	return b
}

func (b *bench) provider(pc mtp.PointCode, address sccp.Address, cfg Config) *Provider {
	cfg.Scope, cfg.Events, cfg.SCCP, cfg.Address = b.scopes[pc], b.events, b.endpoints[pc], address
	return NewProvider(cfg)
}

func (b *bench) withPeer(cfg Config) *bench {
	b.peer = b.provider(peerPC, peerAddress, cfg)
	return b
}

// deaf is the scripted peer's subsystem.
type deaf struct{}

func (deaf) Unitdata(sccp.Unitdata)                 {}
func (deaf) Notice(sccp.Unitdata, sccp.ReturnCause) {}

func (b *bench) transfer(out mtp.Message) {
	b.wire = append(b.wire, &event.Event{At: b.loop.Now(), Kind: event.Wire, From: out.OPC.String(), To: out.DPC.String(), Message: out})
	b.scopes[out.DPC].After(latency, func() { b.endpoints[out.DPC].Receive(out) })
	if out.OPC == peerPC && b.peer == nil {
		return
	}
	udt, err := sccp.Parse(out.Data, mtp.ITU)
	b.check(err)
	if udt.Type == sccp.XUDT {
		b.logf("a segment")
		return
	}
	m := new(tcap.Message)
	b.check(tcap.Decode(udt.Data, m))
	b.messages = append(b.messages, m)
	if out.OPC == peerPC {
		b.logf("< %s", describe(m))
		return
	}
	if m.OTID.Len > 0 {
		b.nodeID = m.OTID
	}
	b.logf("> %s", describe(m))
}

func describe(m *tcap.Message) string {
	words := []string{m.Type.String()}
	if m.HasCause {
		words = append(words, m.Cause.String())
	}
	if p := &m.Dialogue; p.Context != "" {
		if p.Rejected {
			words = append(words, "refusing", p.Diagnostic.Name(p.Source))
		}
		words = append(words, contextName(p.Context))
	}
	if pdu, err := readPDU(&m.Dialogue); err == nil {
		words = append(words, flow(pdu))
	}
	for _, c := range m.Components {
		switch c.Type {
		case tcap.Invoke:
			words = append(words, fmt.Sprintf("invoke(%d)%v", c.InvokeID, gsmmap.OpCode(c.Code.Local)))
			if c.HasLinkedID {
				words = append(words, fmt.Sprintf("linked(%d)", c.LinkedID))
			}
		case tcap.ReturnError:
			words = append(words, fmt.Sprintf("error(%d)%v", c.InvokeID, gsmmap.ErrorCode(c.Code.Local)))
		case tcap.Reject:
			words = append(words, fmt.Sprintf("reject(%d)%v", c.InvokeID, c.Problem))
		case tcap.ReturnResultNotLast:
			words = append(words, fmt.Sprintf("part(%d)", c.InvokeID))
		default:
			words = append(words, fmt.Sprintf("result(%d)", c.InvokeID))
		}
	}
	return strings.Join(words, " ")
}

// flow writes a value on one line, with an address as its digits.
func flow(v gsmmap.Value) string {
	if v == nil {
		return "-"
	}
	n, err := maptree.Of(v)
	if err != nil {
		return "invalid: " + err.Error()
	}
	return internationalNumber.ReplaceAllString(n.Flow(), "+$1")
}

func (b *bench) logf(format string, args ...any) { b.log = append(b.log, fmt.Sprintf(format, args...)) }

func (b *bench) check(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

// tick lets a few messages cross the link.
func (b *bench) tick() { b.loop.RunFor(20 * latency) }

// do runs fn as a procedure of the node, until it waits for the peer.
func (b *bench) do(fn func()) {
	b.scopes[nodePC].Go(fn)
	b.tick()
}

// outcome logs the end of an operation. An error is named by its sentinel too.
func (b *bench) outcome(result gsmmap.Value, err error) {
	if err == nil {
		b.logf("ok %s", flow(result))
		return
	}
	kinds := 0
	for _, kind := range []error{ErrTimeout, ErrRefused, ErrAborted, ErrUnreachable, ErrRejected} {
		if errors.Is(err, kind) {
			kinds++
		}
	}
	if failure, ok := errors.AsType[*gsmmap.Error](err); ok {
		b.logf("failed: %v %s", err, flow(failure.Param))
	} else if b.logf("failed: %v", err); kinds != 1 {
		b.t.Errorf("%q wraps %d of the package's errors", err, kinds)
	}
}

// open returns a dialogue to the peer whose notices are logged.
func (b *bench) open(id gsmmap.ContextID) *Dialogue {
	d := b.node.Open(peerAddress, id)
	d.OnNotice(func(n Notice) { b.logf("notice: %v", n) })
	return d
}

// call has the node invoke an operation in a dialogue of its own, and logs the outcome.
func (b *bench) call(op *gsmmap.Operation, arg string) {
	b.do(func() {
		d := b.open(op.Context().ID)
		defer d.Close()
		if needsReference(d.context.ID) || d.context.ID == gsmmap.NetworkUnstructuredSSContext {
			d.SetReferences(References{Destination: subscriber})
		}
		b.outcome(d.Invoke(op, b.value(op.Argument(), arg)))
	})
}

// value reads YAML, in which a plus sign and digits stand for an international number.
func (b *bench) value(form *gsmmap.Parameter, text string) gsmmap.Value {
	b.t.Helper()
	if text == "" {
		return nil
	}
	n, err := input.ParseYAML(plusNumber.ReplaceAllString(text, "{nature: international, plan: isdn, digits: '$1'}"))
	v := form.New()
	if err == nil {
		_, err = maptree.Into(n, v)
	}
	if err != nil {
		b.t.Errorf("%s: %v", text, err)
	}
	return v
}

func (b *bench) encode(form *gsmmap.Parameter, text string) []byte {
	b.t.Helper()
	if text == "" {
		return nil
	}
	octets, err := gsmmap.Append(nil, b.value(form, text))
	b.check(err)
	return octets
}

func (b *bench) invoke(id tcap.InvokeID, op *gsmmap.Operation, arg string) tcap.Component {
	return tcap.Component{Type: tcap.Invoke, InvokeID: id, Code: tcap.Code{Local: int32(op.Code())}, Parameter: b.encode(op.Argument(), arg)}
}

func (b *bench) result(id tcap.InvokeID, op *gsmmap.Operation, result string) tcap.Component {
	return tcap.Component{
		Type: tcap.ReturnResultLast, InvokeID: id, Code: tcap.Code{Local: int32(op.Code())}, Parameter: b.encode(op.Result(), result),
	}
}

// raw is a component with its parameter in hex.
func (b *bench) raw(kind tcap.ComponentType, id tcap.InvokeID, code int, parameter string) tcap.Component {
	return tcap.Component{Type: kind, InvokeID: id, Code: tcap.Code{Local: int32(code)}, Parameter: fixture.Hex(parameter)}
}

func linkedTo(parent tcap.InvokeID, c tcap.Component) tcap.Component {
	c.HasLinkedID, c.LinkedID = true, parent
	return c
}

// rejecting is a Reject of invoke id 1.
func rejecting(problem tcap.Problem) tcap.Component {
	return tcap.Component{Type: tcap.Reject, InvokeID: 1, Problem: problem}
}

var plain tcap.DialoguePortion

func asking(id gsmmap.ContextID, version gsmmap.Version) tcap.DialoguePortion {
	return tcap.DialoguePortion{PDU: tcap.DialogueRequest, Version: tcap.Version1, Context: gsmmap.Context{ID: id, Version: version}.OID()}
}

func accepting(id gsmmap.ContextID, version gsmmap.Version) tcap.DialoguePortion {
	portion := asking(id, version)
	portion.PDU = tcap.DialogueResponse
	return portion
}

func offering(id gsmmap.ContextID, version gsmmap.Version) tcap.DialoguePortion {
	portion := accepting(id, version)
	portion.Rejected, portion.Diagnostic = true, tcap.ContextNotSupported
	return portion
}

// informed adds a MAP dialogue PDU, in hex, to a portion.
func (b *bench) informed(portion tcap.DialoguePortion, pdu string) tcap.DialoguePortion {
	portion.UserInfo = []tcap.External{{Syntax: gsmmap.DialogueAS, Value: fixture.Hex(pdu)}}
	return portion
}

// hear has the scripted peer send a message in the latest transaction, or with a Begin a new one.
func (b *bench) hear(kind tcap.MessageType, portion tcap.DialoguePortion, components ...tcap.Component) {
	b.t.Helper()
	b.hearMessage(&tcap.Message{Type: kind, Dialogue: portion, Components: components})
}

func (b *bench) hearAbort(cause tcap.AbortCause) {
	b.hearMessage(&tcap.Message{Type: tcap.Abort, HasCause: true, Cause: cause})
}

func (b *bench) hearMessage(m *tcap.Message) {
	b.t.Helper()
	if m.Type == tcap.Begin {
		b.peerID.Value++
	} else {
		m.DTID = b.nodeID
	}
	if m.Type == tcap.Begin || m.Type == tcap.Continue {
		m.OTID = b.peerID
	}
	data, err := m.Append(nil)
	b.check(err)
	b.hearOctets(data)
}

func (b *bench) hearOctets(data []byte) {
	b.check(b.endpoints[peerPC].Send(sccp.Unitdata{Called: nodeAddress, Calling: peerAddress, Data: data}))
	b.tick()
}

// want compares the log with lines, and empties it.
func (b *bench) want(lines ...string) {
	b.t.Helper()
	if !slices.Equal(lines, b.log) {
		b.t.Errorf("want:\n%s\ngot:\n%s\nnotes:\n%s", strings.Join(lines, "\n"), strings.Join(b.log, "\n"), strings.Join(b.notes, "\n"))
	}
	b.log = nil
}

func (b *bench) wantNote(topic event.Topic, text string) {
	b.t.Helper()
	for _, note := range b.notes {
		if strings.HasPrefix(note, string(topic)+":") && strings.Contains(note, text) {
			return
		}
	}
	b.t.Errorf("no %s note with %q among:\n%s", topic, text, strings.Join(b.notes, "\n"))
}

// wantIdle checks that nothing is left: no dialogue, transaction, timer or procedure.
func (b *bench) wantIdle() {
	b.t.Helper()
	for _, p := range []*Provider{b.node, b.peer} {
		if p != nil && (p.OpenCount() != 0 || p.layer.Len() != 0) {
			b.t.Errorf("%v has %d dialogues and %d transactions left", p.Address(), p.OpenCount(), p.layer.Len())
		}
	}
	if _, busy := b.loop.Next(); busy || len(b.loop.Leaks()) > 0 {
		b.t.Errorf("the loop still has work: %v", b.loop.Leaks())
	}
}

// story is one test on a bench of its own, which must end with the log read and nothing open.
type story struct {
	name   string
	config Config
	// faulty says that the peer sends what is not well-formed, so that only the node's messages are judged.
	faulty bool
	run    func(b *bench)
}

// captured has the messages that TestWireshark is to read, since tshark starts slowly.
var captured *tshark.Batch

func capture(name string, events []*event.Event) {
	if captured == nil {
		captured = new(tshark.Batch)
	}
	captured.Add(name, events...)
}

func TestWireshark(t *testing.T) {
	t.Parallel() // and so after all the others
	batch := captured
	if captured = nil; batch == nil {
		t.Skip("no test that sends messages has run")
	}
	batch.Clean(t)
}

func tell(t *testing.T, stories []story) {
	for _, s := range stories {
		t.Run(s.name, func(t *testing.T) {
			b := newBench(t, s.config)
			s.run(b)
			b.want()
			b.wantIdle()
			capture(t.Name(), where(b.wire, func(e *event.Event) bool { return !s.faulty || e.Message.OPC == nodePC }))
		})
	}
}
