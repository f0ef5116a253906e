package soak

import (
	"fmt"
	"slices"
	"strings"

	"coresim/internal/drive/command"
	"coresim/internal/ran"
	"coresim/topology"
)

// sent is a short message that a script has tried to send.
type sent struct {
	from, to, text string
	accepted       bool
}

// hear takes the end of one of the script's commands.
func (t *trial) hear(c *command.Command, result command.Result) {
	ok := result.Outcome == command.OK
	if t.tally.Commands++; ok {
		t.tally.Succeeded++
	}
	if c.Verb.Name == "sms" {
		t.sent = append(t.sent, sent{c.Text("FROM"), c.Text("TO"), c.Text("TEXT"), ok})
	}
}

// homeCell returns a cell where a subscriber may attach.
func (t *trial) homeCell(name string) string {
	who, _ := t.net.Directory.Find(name) // the inventory has it from there
	i := slices.IndexFunc(t.inventory.cells, func(c *topology.Cell) bool { return c.MSC != nil && c.PLMN == who.Range.PLMN })
	return t.inventory.cells[max(i, 0)].Name
}

func (t *trial) audit(corrupting bool) {
	if leaks := t.net.Leaks(); len(leaks) > 0 {
		t.fail(NothingLeaked, "audit.leaks", "none", "%s", strings.Join(leaks, "; "))
	}
	if found := t.net.Disagreements(); len(found) > 0 && !corrupting {
		t.fail(RegistersAgree, "audit.disagreements", "none", "%s", strings.Join(found, "; "))
	}
}

// checkCircuits finds any circuit that is not idle, once all calls have been ended.
func (t *trial) checkCircuits() {
	for _, n := range t.inventory.ofType(topology.MSC, topology.Exchange) {
		trunks, _ := t.net.Show(n.Name + ".trunks") // every switch has them
		paths := []string{n.Name + ".circuits"}
		for _, peer := range trunks.Names() {
			paths = append(paths, n.Name+".trunks."+peer+".clearing")
		}
		for _, path := range paths {
			if count, err := t.net.Show(path); err == nil && count.Text != "0" {
				t.fail(NothingLeaked, path, "0", "%s is %s", path, count.Text)
			}
		}
	}
}

// repeats returns how many of a sender's submissions went unacknowledged, and were sent again.
func (t *trial) repeats(from string) int {
	who, err := t.net.Directory.Find(from)
	if err != nil {
		return 0 // it is a centre
	}
	return t.net.Air.Peek(who).Repeated()
}

// checkInboxes allows a duplicate only for each submission that its phone has had to repeat: a centre must
// accept the original if that comes last (TS 23.040, 9.2.3.25). A repeated delivery the phone must know.
func (t *trial) checkInboxes() {
	extra := map[string]int{} // by sender
	for _, m := range t.sent {
		inbox, _ := t.net.Show(m.to + ".inbox") // every phone has one
		held, _ := inbox.Get("count").AsInt()
		copies := 0
		for _, message := range inbox.Get("messages").Children {
			if message.Get("text").Text == m.text {
				copies++
			}
		}
		extra[m.from] += max(0, copies-1)
		switch path := m.to + ".inbox.count"; {
		case extra[m.from] > t.repeats(m.from):
			t.fail(NoDuplicate, path, fmt.Sprint("< ", held), "%s has the message %.4s %d times", m.to, m.text, copies)
		case !m.accepted || !t.canReceive(m.to):
		case copies == 0:
			t.fail(NoMessageLost, path, fmt.Sprint("> ", held), "the message %.4s was accepted, and %s has not got it", m.text, m.to)
		default:
			t.tally.Messages++
		}
	}
}

// canReceive is false of a subscriber whom the network file itself keeps from getting messages.
func (t *trial) canReceive(name string) bool {
	who, _ := t.net.Directory.Find(name) // the inventory has it from there
	p := who.Range.Profile
	return slices.Contains(p.Teleservices, topology.ShortMessageMT) && p.Barring == 0 && p.Supplementary.Untouched() && t.net.Air.Peek(who).Attached(ran.Circuit)
}
