package tcap

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"coresim/internal/kernel/sim"
	"coresim/internal/testkit/fixture"
	"coresim/stack/ber"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
)

// bench is a layer whose peer is the test. It writes down all that the layer says to either side.
type bench struct {
	t     testing.TB
	loop  *sim.Loop
	layer *Layer
	tr    *Transaction // the latest
	sent  []sccp.Message
	sls   []uint8
	log   []string
}

var (
	here  = sccp.Address{SSN: sccp.SSNHLR, Title: sccp.E164("9990001")}
	there = sccp.Address{SSN: sccp.SSNVLR, Title: sccp.E164("9990002")}
)

func newBench(t testing.TB, seed uint64, limit int) *bench {
	b := &bench{t: t, loop: sim.New(sim.Config{Seed: seed})}
	scope := b.loop.NewScope("node")
	endpoint := sccp.NewEndpoint(sccp.Config{Scope: scope, PC: 1, STP: 2, Transfer: b.transfer})
	b.layer = NewLayer(Config{Scope: scope, SCCP: endpoint, Address: here, MaxTransactions: limit, Listener: b})
	return b
}

func (b *bench) transfer(out mtp.Message) {
	udt, err := sccp.Parse(out.Data, mtp.ITU)
	var m Message
	if err = errors.Join(err, Decode(udt.Data, &m)); err != nil {
		b.t.Fatal(err)
	}
	b.sent, b.sls = append(b.sent, udt), append(b.sls, out.SLS)
	text := "sent " + m.Type.String()
	if m.HasCause {
		text += " " + m.Cause.String() + " to " + m.DTID.String()
	}
	if p := m.Dialogue; p.PDU != NoDialogue {
		text += fmt.Sprint(" ", p.PDU, " ", p.Source, " ", p.Diagnostic.Name(p.Source))
	}
	for _, c := range m.Components {
		text += fmt.Sprintf(" %v(%d)", c.Type, c.InvokeID)
		if c.Type == Reject {
			text += c.Problem.String()
		}
	}
	b.log = append(b.log, text)
}

func (b *bench) logf(format string, args ...any) { b.log = append(b.log, fmt.Sprintf(format, args...)) }

func (b *bench) Admit(*Message, sccp.Address) (*Transaction, User) {
	b.tr = new(Transaction)
	return b.tr, b
}
func (b *bench) Stray(m *Message, _ sccp.Address) { b.logf("stray %v", m.Type) }
func (b *bench) Arrived(m *Message)               { b.logf("%v", m.Type) }
func (b *bench) Invoked(c *Component, parent Invoker) {
	b.logf("invoked %d linked=%t", c.InvokeID, parent != nil)
}
func (b *bench) Unmatched(_ *Component, p Problem, _ error) { b.logf("unmatched %v", p) }
func (b *bench) Returned(cause sccp.ReturnCause)            { b.logf("returned %v", cause) }
func (b *bench) Failed(error)                               { b.logf("failed") }
func (b *bench) Answered(c *Component)                      { b.logf("answered %v", c.Type) }
func (b *bench) Misanswered(p Problem)                      { b.logf("misanswered %v", p) }
func (b *bench) Expired()                                   { b.logf("expired at %v", b.loop.Now()) }
func (b *bench) Delimited(*Message) {
	if b.tr.Queued() {
		b.check(b.tr.Continue(&DialoguePortion{}))
	}
}

func (b *bench) check(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

// begin opens a transaction with one operation of each given class.
func (b *bench) begin(classes ...Class) {
	b.tr = new(Transaction)
	b.tr.Init(b.layer, b, there)
	for _, class := range classes {
		b.check(b.tr.Invoke(new(Invocation), b, &Component{}, class, 10*time.Second))
	}
	b.check(b.tr.Begin(&DialoguePortion{}, false))
	b.log = nil
}

// hear delivers hex in which ID stands for the latest transaction's id.
func (b *bench) hear(from sccp.Address, text string) {
	if b.tr != nil {
		text = strings.ReplaceAll(text, "ID", b.tr.ID().String())
	}
	(*sccpUser)(b.layer).Unitdata(sccp.Unitdata{Called: here, Calling: from, Data: fixture.Hex(text)})
}

func (b *bench) hearComponents(text string) {
	body := ber.Append(fixture.Hex("480107 4904"+b.tr.ID().String()), tagComponentPortion, fixture.Hex(text))
	b.hear(there, fmt.Sprintf("%x", ber.Append(nil, tagMessage|ber.Tag(Continue), body)))
}

func (b *bench) want(open int, log string) {
	b.t.Helper()
	if got := strings.Join(b.log, "; "); got != log || b.layer.Len() != open {
		b.t.Errorf("%d open, %s\nwant %d, %s", b.layer.Len(), got, open, log)
	}
	b.log = nil
}

func TestAPeerWithoutTitlesIsAnsweredByPointCode(t *testing.T) {
	hereByCode, thereByCode := here, sccp.Address{RouteOnSSN: true, HasPC: true, PC: 900, SSN: sccp.SSNVLR}
	hereByCode.RouteOnSSN, hereByCode.HasPC, hereByCode.PC = true, true, 1
	untitled := sccp.Address{RouteOnSSN: true, SSN: here.SSN}
	for _, c := range []struct{ called, calling, want sccp.Address }{
		{untitled, thereByCode, hereByCode},
		{untitled, there, here}, // after a last translation on the way
		{here, thereByCode, here},
	} {
		b := newBench(t, 1, 0)
		(*sccpUser)(b.layer).Unitdata(sccp.Unitdata{Called: c.called, Calling: c.calling, Data: fixture.Hex("6203 480107")})
		b.check(b.tr.Continue(&DialoguePortion{}))
		if got := b.sent[0]; got.Called != c.calling || got.Calling != c.want {
			t.Errorf("a begin from %v to %v is answered from %v to %v", c.calling, c.called, got.Calling, got.Called)
		}
	}
}

func TestFaultyTransactionPortions(t *testing.T) { // Q.774, table 7
	for _, c := range []struct {
		name, hex string
		open      int
		log       string
	}{
		{"unknown type", "63 03 480107", 1, "sent abort unrecognizedMessageType to 07"},
		{"unknown type with our id", "63 09 480107 4904ID", 0, "sent abort unrecognizedMessageType to 07; failed"},
		{"unknown type, no id", "63 00", 1, ""},
		{"begin cut short", "62 09 480107", 1, "sent abort badlyFormattedTransactionPortion to 07"},
		{"begin with a dtid", "62 09 480107 4904ID", 1, "sent abort incorrectTransactionPortion to 07"},
		{"begin with a long otid", "62 07 48050102030405", 1, ""},
		{"continue to nobody", "65 06 480107 490109", 1, "stray continue; sent abort unrecognizedTransactionID to 07"},
		{"continue with a stray element", "65 0b 480107 4904ID 0500", 0, "sent abort incorrectTransactionPortion to 07; failed"},
		{"continue without an otid", "65 06 4904ID", 0, "failed"},
		{"end to nobody", "64 03 490109", 1, "stray end"},
		{"end cut short", "64 09 4904ID", 0, "failed"},
		{"abort to nobody", "67 03 490109", 1, "stray abort"},
		{"abort", "67 06 4904ID", 0, "abort"},
		{"abort with stray octets after it", "67 06 4904ID 00ff", 0, "abort"},
		{"unidirectional", "61 0a 6c08 a106020100020126", 1, "stray unidirectional"},
		{"begin with a bad dialogue portion", "62 05 480107 6b00", 1, "sent abort dialogueAbort dialogue-service-provider null"},
		{"begin with an ABRT", "62 17 480107 6b12 2810 060700118605010101 a005 6403800100", 1,
			"sent abort dialogueAbort dialogue-service-provider null"},
		{"begin of protocol version 2", "62 23 480107 6b1e 281c 060700118605010101 a011 600f 80020640 a109060704000001001a02", 1,
			"sent abort dialogueResponse dialogue-service-provider no-common-dialogue-portion"},
		{"continue with a bad dialogue portion", "65 0b 480107 4904ID 6b00", 0,
			"sent abort dialogueAbort dialogue-service-provider null; failed"},
	} {
		t.Run(c.name, func(t *testing.T) {
			b := newBench(t, 1, 0)
			b.begin()
			b.hear(there, c.hex)
			b.want(c.open, c.log)
		})
	}
}

func TestComponentsAgainstTheFourClasses(t *testing.T) { // Q.774, table 5
	for text, log := range map[string]string{
		"a2 03 020101":                "answered returnResultLast",
		"a7 03 020101 a2 03 020101":   "answered returnResultNotLast; answered returnResultLast",
		"a2 03 020103":                "answered returnResultLast",
		"a3 06 020101 020122":         "answered returnError",
		"a3 06 020102 020122":         "answered returnError",
		"a4 06 020104 810101":         "answered reject",
		"a4 06 020101 820102":         "unmatched mistypedParameter",
		"a4 06 020101 800101":         "unmatched mistypedComponent",
		"a1 09 020101 800101 020112":  "invoked 1 linked=true",
		"a2 03 020102":                "misanswered returnResultUnexpected; sent continue reject(2)returnResultUnexpected",
		"a2 03 020104":                "misanswered returnResultUnexpected; sent continue reject(4)returnResultUnexpected",
		"a3 06 020103 020122":         "misanswered returnErrorUnexpected; sent continue reject(3)returnErrorUnexpected",
		"a3 06 020104 020122":         "misanswered returnErrorUnexpected; sent continue reject(4)returnErrorUnexpected",
		"a2 03 020101 a2 03 020101":   "answered returnResultLast; unmatched unrecognizedInvokeID; sent continue reject(1)unrecognizedInvokeID",
		"a3 06 020109 020122":         "unmatched unrecognizedInvokeID; sent continue reject(9)unrecognizedInvokeID",
		"a1 09 020101 800109 020112":  "unmatched unrecognizedLinkedID; sent continue reject(1)unrecognizedLinkedID",
		"a5 00 a2 03 020101":          "unmatched unrecognizedComponent; sent continue reject(0)unrecognizedComponent",
		"a2 03 020101 a1 03 020107":   "answered returnResultLast; unmatched mistypedComponent; sent continue reject(7)mistypedComponent",
		"a1 05 020107 0209":           "unmatched badlyStructuredComponent; sent continue reject(7)badlyStructuredComponent",
		"a4 03 020101 # never answer": "unmatched mistypedComponent",
	} {
		t.Run(text, func(t *testing.T) {
			b := newBench(t, 1, 0)
			b.begin(ReportsBoth, ReportsFailure, ReportsSuccess, ReportsNothing)
			b.hearComponents(text)
			b.want(1, "continue; "+log)
		})
	}
}

func TestOnlyShortTimersKeepTheLoopBusy(t *testing.T) {
	b := newBench(t, 1, 0)
	b.begin(ReportsBoth)
	b.hear(there, "65 09 480107 4904ID")
	b.check(b.tr.Invoke(new(Invocation), b, &Component{}, ReportsSuccess, 38*time.Hour))
	b.check(b.tr.Invoke(new(Invocation), b, &Component{}, ReportsNothing, 20*time.Second))
	b.loop.Settle()
	b.want(1, "continue; expired at 10s")
	b.loop.RunFor(40 * time.Hour)
	b.want(1, "expired at 20s; expired at 38h0m0s")
}

func TestTheFirstContinueFixesThePeer(t *testing.T) {
	b := newBench(t, 1, 0)
	b.begin()
	first, second := there, there
	first.Title.Digits, second.Title.Digits = "9990003", "9990004"
	b.hear(first, "65 09 480107 4904ID")
	b.hear(second, "65 09 480107 4904ID")
	b.hear(second, "65 09 480108 4904ID") // from a twin that a duplicated Begin made
	b.check(b.tr.End(&DialoguePortion{}))
	b.want(0, "continue; continue; stray continue; sent abort unrecognizedTransactionID to 08; sent end")
	if end := b.sent[2]; end.Called != first || end.Class != 1 || !end.ReturnOnError || b.sls[2] != b.sls[0] {
		t.Errorf("the end went as %+v with SLS %v", end, b.sls)
	}
}

func TestNothingIsSentBeforeThePeerIsKnown(t *testing.T) {
	b := newBench(t, 1, 0)
	b.begin(ReportsBoth)
	b.tr.Abort(&DialoguePortion{})
	b.begin(ReportsBoth)
	b.check(b.tr.End(&DialoguePortion{}))
	b.loop.RunFor(time.Minute)
	if b.want(0, ""); len(b.sent) != 2 {
		t.Errorf("%d messages", len(b.sent))
	}
}

func TestTheTableIsBounded(t *testing.T) {
	b := newBench(t, 1, 1)
	b.hear(there, "62 03 480107")
	b.hear(there, "62 03 480108")
	b.want(1, "begin; sent abort resourceLimitation to 08")
	var own Transaction
	own.Init(b.layer, b, there)
	if err := own.Begin(&DialoguePortion{}, false); !errors.Is(err, ErrTableFull) {
		t.Errorf("got %v", err)
	}
}

func TestInvokeIDsRunOutUnlessOfClass4(t *testing.T) {
	for class, want := range map[Class]error{ReportsBoth: errNoInvokeID, ReportsNothing: nil} {
		b := newBench(t, 1, 0)
		b.begin()
		for range 256 {
			b.check(b.tr.Invoke(new(Invocation), b, &Component{}, class, time.Second))
		}
		if err := b.tr.Invoke(new(Invocation), b, &Component{}, class, time.Second); !errors.Is(err, want) {
			t.Errorf("class %d: got %v", class, err)
		}
	}
}

func TestComponentsAreSpreadOverUnitdata(t *testing.T) {
	b := newBench(t, 1, 0)
	b.hear(there, "62 03 480107")
	for id := range InvokeID(5) {
		b.tr.Reply(&Component{Type: ReturnResultLast, InvokeID: id, Parameter: ber.Append(nil, ber.OctetString, make([]byte, 90))})
	}
	b.check(b.tr.End(&DialoguePortion{}))
	b.want(0, "begin; sent continue returnResultLast(0) returnResultLast(1); "+
		"sent continue returnResultLast(2) returnResultLast(3); sent end returnResultLast(4)")
}

func TestAReturnedSegmentFindsItsTransaction(t *testing.T) {
	b := newBench(t, 1, 0)
	b.begin()
	(*sccpUser)(b.layer).Notice(sccp.Unitdata{Data: fixture.Hex("62 820123 4804" + b.tr.ID().String() + "6b")}, sccp.CauseMTPFailure)
	b.want(1, "returned MTP failure")
}

func TestIDsFollowTheSeed(t *testing.T) {
	id := func(seed uint64) TransactionID {
		b := newBench(t, seed, 0)
		b.begin()
		return b.tr.ID()
	}
	if first, again, other := id(1), id(1), id(2); first != again || first == other {
		t.Errorf("seeds 1, 1 and 2 give %v, %v and %v", first, again, other)
	}
}
