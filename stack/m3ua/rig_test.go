package m3ua

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/stack/mtp"
)

// rig is a loop on the virtual clock, and a record of what the machine under test tells its user.
type rig struct {
	*testing.T
	loop      *sim.Loop
	events    *event.Stream
	notes     []string
	delivered []mtp.Message
	from      *Association // of the last delivery
	failures  []error
	news      []string
	changes   []bool
}

func newRig(t *testing.T) *rig {
	r := &rig{T: t, loop: sim.New(sim.Config{})}
	r.events = event.NewStream(r.loop)
	r.events.SubscribeTo(event.Note, func(e *event.Event) { r.notes = append(r.notes, e.Text) })
	return r
}

func (r *rig) config(cfg Config) Config {
	cfg.Scope, cfg.Events = r.loop.NewScope("lab"), r.events
	cfg.Deliver = func(m mtp.Message, from *Association) { r.delivered, r.from = append(r.delivered, m), from }
	cfg.Undelivered = func(_ mtp.Message, why error) { r.failures = append(r.failures, why) }
	cfg.Indicate = func(in Indication) { r.news = append(r.news, in.String()) }
	cfg.Changed = func(up bool) { r.changes = append(r.changes, up) }
	return cfg
}

func (r *rig) gateway(cfg Config) *Gateway { return NewGateway(r.config(cfg)) }

// is compares values as they print.
func (r *rig) is(got any, want string) {
	r.Helper()
	if fmt.Sprint(got) != want {
		r.Errorf("got %v, want %s", got, want)
	}
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

type attacher interface {
	Attach(Conn, string) *Association
}

// wire is the far end of a connection: a test speaks for the peer, or joins two wires.
type wire struct {
	*rig
	association *Association
	got         []string
	closed      string
	forward     func([]byte)
}

func (r *rig) attach(machine attacher) *wire {
	w := &wire{rig: r}
	w.association = machine.Attach(w, "peer")
	return w
}

// activePeer attaches a peer, has it send ASP Up and ASP Active, and forgets the answers.
func (r *rig) activePeer(g *Gateway, params ...Parameter) *wire {
	r.Helper()
	w := r.attach(g).say(ASPUp).say(ASPActive, params...)
	r.is(w.association.State(), "active")
	return w.skip()
}

// join connects two machines by a line with a delay of one millisecond.
func (r *rig) join(a, b attacher) (*wire, *wire) {
	ends, line := [2]*wire{{rig: r}, {rig: r}}, r.loop.NewScope("line")
	for i, machine := range []attacher{a, b} {
		ends[i].forward = func(b []byte) { line.After(time.Millisecond, func() { ends[1-i].association.Receive(b) }) }
		ends[i].association = machine.Attach(ends[i], "peer")
	}
	r.loop.Settle()
	return ends[0], ends[1]
}

func (w *wire) SendData(m mtp.Message, env Envelope) error {
	b, err := AppendData(nil, m, env)
	w.SendManagement(b)
	return err
}

func (w *wire) SendManagement(b []byte) {
	m, err := Parse(b)
	if err != nil || m.Check() != nil || w.closed != "" {
		w.Fatalf("sent %x: %v, %v, closed %q", b, err, m.Check(), w.closed)
	}
	text := m.Kind.String()
	for _, p := range m.Params {
		switch p := p.(type) {
		case Diagnostic, HeartbeatData:
		case ProtocolData:
			text += fmt.Sprintf(" %v>%v", p.OPC, p.DPC)
		default:
			text += fmt.Sprintf(" %v", p)
		}
	}
	w.got = append(w.got, text)
	if w.forward != nil {
		w.forward(b)
	}
}

func (w *wire) Close(why string) { w.closed = why }

func (w *wire) say(kind Kind, params ...Parameter) *wire {
	b, err := msg(kind, params...).Append(nil)
	w.must(err)
	w.association.Receive(b)
	return w
}

// hears checks all that the peer was sent since the last look, separated by semicolons.
func (w *wire) hears(want string) *wire {
	w.Helper()
	if got := strings.Join(w.got, "; "); got != want {
		w.Errorf("the peer hears %q, want %q", got, want)
	}
	return w.skip()
}

func (w *wire) skip() *wire {
	w.got = nil
	return w
}

func transfer(opc, dpc mtp.PointCode) mtp.Message {
	return mtp.Message{OPC: opc, DPC: dpc, SI: mtp.ServiceSCCP, Data: []byte{1}}
}

func payload(opc mtp.PointCode) ProtocolData { return ProtocolData(transfer(opc, 1)) }

func keyFor(pc mtp.PointCode, more ...Parameter) RoutingKey {
	return append(RoutingKey{LocalKeyID(1), Destination{PC: pc}}, more...)
}

var seven = Some[RoutingContext](7)
