package network_test

import (
	"context"
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"coresim/internal/drive/command"
	"coresim/internal/drive/scenario"
	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/event"
	"coresim/internal/network"
	"coresim/internal/testkit/fixture"
	"coresim/stack/ber"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
)

var sweep = flag.Bool("sweep", false, "make every edit to every element of every kind of message, which takes minutes")

// moment is a message of a scenario. A run repeats, so bytes that arrive just ahead of that message find
// its dialogue open, and its procedure waiting.
type moment struct {
	scenario *scenario.Scenario
	number   int // among the messages
	step     int
	message  mtp.Message
	kind     string
}

// moments returns the first message of each kind in the nodes' own scenarios.
func moments(t testing.TB) []moment {
	const maxMessages = 400 // so that each try is quick
	paths, _ := filepath.Glob("../../nodes/*/testdata/*.yaml")
	var all []moment
	seen := map[string]bool{}
	for _, path := range paths {
		if strings.HasPrefix(filepath.Base(path), "network") {
			continue
		}
		s, err := scenario.Load(path, scenario.Options{})
		if err != nil {
			t.Fatal(err)
		}
		n := build(t, s)
		decoder, at := trace.NewDecoder(), moment{scenario: s}
		n.Events.Subscribe(func(e *event.Event) {
			if e.Kind != event.Wire || at.number == maxMessages {
				return
			}
			at.number, at.message, at.kind = at.number+1, e.Message, kindOf(n, decoder.Decode(e), e.Message)
			if at.message.Data = slices.Clone(e.Message.Data); e.Lost == "" && !seen[at.kind] {
				seen[at.kind], all = true, append(all, at)
			}
		})
		player := scenario.NewPlayer(s, n)
		for ; at.step < len(s.Steps) && at.number < maxMessages; at.step++ {
			player.Play(t.Context(), s.Steps[at.step])
		}
		n.Close()
	}
	return all
}

func kindOf(n *network.Network, r *trace.Record, m mtp.Message) string {
	kind := fmt.Sprintf("v%d %s %s in SCCP type %d", r.Version, r.Type, r.Name, m.Data[0])
	if to := n.Topology.Node(r.To); to != nil {
		kind = string(to.Type) + " gets " + kind
	}
	for _, c := range r.Components {
		kind += fmt.Sprint(" ", c.Operation, " ", c.Kind, " ", c.Error)
	}
	if parsed, _ := sccp.Parse(m.Data, mtp.ITU); len(r.Components) == 0 && r.Version == 0 && len(parsed.Data) > 2 && parsed.Data[0] < 2 {
		kind += fmt.Sprintf(" BSSAP %x", parsed.Data[2])
	}
	return kind
}

func build(t testing.TB, s *scenario.Scenario) *network.Network {
	n, err := network.New(s.Network, network.Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// play sends data, unless it is nil, and goes a few steps further. It returns how attaches then end.
func (m *moment) play(t *testing.T, data []byte) (outcomes []command.Outcome) {
	const stepsAfter = 3
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	n := build(t, m.scenario)
	defer n.Close()
	number := 0
	n.Events.Subscribe(func(e *event.Event) {
		if e.Topic == event.Panic {
			t.Errorf("%s, in %s, as %x: %s: %s", m.kind, m.scenario.File, data, e.From, e.Text)
		}
		if e.Kind != event.Wire {
			return
		}
		if number++; number == m.number && data != nil {
			forged := m.message
			forged.Data = data
			inject(n, forged)
		}
	})
	player := scenario.NewPlayer(m.scenario, n)
	for _, step := range m.scenario.Steps[:min(m.step+1+stepsAfter, len(m.scenario.Steps))] {
		player.Play(ctx, step) // its expectations may well fail
	}
	run := func(format string, args ...any) command.Outcome {
		c, err := command.Verbs().Parse(fmt.Sprintf(format, args...))
		if err != nil {
			t.Fatal(err)
		}
		result, _ := player.Session().Run(ctx, c) // an error leaves no outcome
		return result.Outcome
	}
	run("fault clear")
	for _, node := range n.Nodes() {
		run("recover %s", node.Common().Node.Name)
	}
	run("wait 11m") // past the watchdog
	run("provision newcomer imsi=%s%s987654321", n.Topology.PLMNs[0].MCC, n.Topology.PLMNs[0].MNC)
	for _, cell := range n.Topology.Cells {
		outcomes = append(outcomes, run("attach newcomer %s", cell.Name))
		if cell.SGSN != nil {
			outcomes = append(outcomes, run("gprs-attach newcomer %s", cell.Name))
		}
	}
	if ctx.Err() != nil {
		t.Fatalf("%s, in %s, as %x: the network never came to rest", m.kind, m.scenario.File, data)
	}
	return outcomes
}

// try checks that every attach that would succeed without data does so after it.
func (m *moment) try(t *testing.T, data []byte) {
	got := m.play(t, data)
	if !slices.ContainsFunc(got, func(o command.Outcome) bool { return o != command.OK }) {
		return
	}
	for i, want := range m.play(t, nil) {
		if want == command.OK && got[i] != want {
			t.Errorf("%s, in %s, as %x: attaches then end with %v", m.kind, m.scenario.File, data, got)
			return
		}
	}
}

// payload returns what the message's SCCP carries.
func (m *moment) payload() []byte {
	parsed, _ := sccp.Parse(m.message.Data, mtp.ITU)
	return parsed.Data
}

// wrap returns the message with another payload, or nil if that does not fit.
func (m *moment) wrap(payload []byte) []byte {
	parsed, _ := sccp.Parse(m.message.Data, mtp.ITU)
	parsed.Data = payload
	data, err := parsed.Append(nil, mtp.ITU)
	if err != nil {
		return nil
	}
	return data
}

// edits change one element. Since the lengths around it are made good, the message gets past the
// decoders, as few with random bytes do.
var edits = []func(e ber.Element) []byte{
	func(ber.Element) []byte { return nil },
	func(e ber.Element) []byte { return ber.Append(nil, e.Tag, "") },
	func(e ber.Element) []byte { return slices.Concat(e.Raw, e.Raw) },
	func(e ber.Element) []byte { return ber.Append(nil, e.Tag+1, e.Content) },
	func(e ber.Element) []byte { return ber.Append(nil, e.Tag, e.Content[:min(1, len(e.Content))]) },
	func(e ber.Element) []byte { return ber.Append(nil, e.Tag, slices.Concat(e.Content, e.Content)) },
	func(e ber.Element) []byte { return ber.Append(nil, e.Tag, slices.Repeat([]byte{0xff}, len(e.Content))) },
	func(e ber.Element) []byte { return ber.Append(nil, e.Tag, make([]byte, len(e.Content))) },
}

// edited returns b with an edit to the element that skip counts down to. If there is one, skip ends below 0.
func edited(b []byte, skip *int, edit func(ber.Element) []byte) (out []byte) {
	for r := ber.NewReader(b); r.More(); {
		rest := r.Rest()
		e, err := r.Next()
		if err != nil {
			return append(out, rest...)
		}
		switch *skip--; {
		case *skip == -1:
			out = append(out, edit(e)...)
		case *skip >= 0 && e.Tag&ber.Constructed != 0:
			out = ber.Append(out, e.Tag, edited(e.Content, skip, edit))
		default:
			out = append(out, e.Raw...)
		}
	}
	return out
}

// FuzzLiveNode gives bytes to a node in the middle of a procedure: as a whole SCCP message, or inside
// the real one. Each pair of changes names an element and an edit.
func FuzzLiveNode(f *testing.F) {
	all := moments(f)
	for i := 0; i < len(all); i += fixture.Size(1, 16) {
		m := all[i]
		f.Add(uint16(i), false, m.payload(), []byte{byte(i % 24), byte(i)})
		if i%16 == 0 {
			f.Add(uint16(i), true, m.message.Data, []byte{})
		}
	}
	f.Fuzz(func(t *testing.T, pick uint16, whole bool, data, changes []byte) {
		m := &all[int(pick)%len(all)]
		for pair := range slices.Chunk(changes[:min(len(changes), 8)&^1], 2) {
			data = edited(data, new(int(pair[0])), edits[int(pair[1])%len(edits)])
		}
		if !whole {
			data = m.wrap(data)
		}
		m.try(t, data)
	})
}

func TestEveryEditOfEveryMessage(t *testing.T) {
	if !*sweep {
		t.Skip("give -sweep")
	}
	all, tries := moments(t), 0
	for _, m := range all {
		for _, edit := range edits {
			for element := 0; ; element++ {
				skip := element
				payload := edited(m.payload(), &skip, edit)
				if skip >= 0 {
					break
				}
				if data := m.wrap(payload); data != nil {
					m.try(t, data)
					tries++
				}
			}
		}
	}
	t.Logf("%d edits of %d kinds of message", tries, len(all))
}

// The fuzzer's verdict would mean nothing if its bytes went nowhere, or if no attach could succeed.
func TestInjectedBytesArrive(t *testing.T) {
	fixture.Long(t)
	all := moments(t)
	m := &all[slices.IndexFunc(all, func(m moment) bool { return strings.Contains(m.kind, "hlr gets v3 begin") })]
	if outcomes := m.play(t, nil); !slices.Contains(outcomes, command.OK) {
		t.Errorf("attaches end with %v", outcomes)
	}
	n := build(t, m.scenario)
	defer n.Close()
	answered := false
	n.Events.Subscribe(func(e *event.Event) { answered = answered || e.Kind == event.Wire })
	inject(n, m.message)
	if n.Loop.RunFor(time.Second); !answered {
		t.Errorf("%s has no answer", m.kind)
	}
}

// inject hands a message to the node at its destination at once, ahead of those on their way.
func inject(n *network.Network, m mtp.Message) {
	for _, simulated := range n.Nodes() {
		if b := simulated.Common(); b.Node.PC == m.DPC && !b.Down {
			b.Scope.After(0, func() { b.SCCP.Receive(m) })
		}
	}
}
