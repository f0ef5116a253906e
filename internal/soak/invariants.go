package soak

import (
	"fmt"
	"slices"
	"strings"

	"coresim/internal/command"
	"coresim/internal/radio"
	"coresim/topology"
)

// sent is a short message that a script has tried to send.
type sent struct {
	to, text string
	accepted bool
}

// hear takes the end of one of the script's commands.
func (t *trial) hear(c *command.Command, result command.Result, _ error) {
	ok := result.Outcome == command.OK
	if t.tally.Commands++; ok {
		t.tally.Succeeded++
	}
	if c.Verb.Name == "sms" {
		t.sent = append(t.sent, sent{c.Text("TO"), c.Text("TEXT"), ok})
	}
}

// homeCell returns a cell where a subscriber may attach.
func (t *trial) homeCell(name string) string {
	who, _ := t.net.Directory.Find(name) // the cast has it from there
	i := slices.IndexFunc(t.cast.cells, func(c *topology.Cell) bool { return c.MSC != nil && c.PLMN == who.Range.PLMN })
	return t.cast.cells[max(i, 0)].Name
}

func (t *trial) audit(wild bool) {
	if leaks := t.net.Leaks(); len(leaks) > 0 {
		t.fail(NothingLeaked, "audit.leaks", "none", "%s", strings.Join(leaks, "; "))
	}
	if found := t.net.Disagreements(); len(found) > 0 && !wild {
		t.fail(RegistersAgree, "audit.disagreements", "none", "%s", strings.Join(found, "; "))
	}
}

// checkInboxes asks for no duplicate at all: when an acknowledgement is lost a message is sent again, and
// the centre and the phone must each know it.
func (t *trial) checkInboxes() {
	for _, m := range t.sent {
		inbox, _ := t.net.Show(m.to + ".inbox") // every phone has one
		held, _ := inbox.Get("count").AsInt()
		copies := 0
		for _, message := range inbox.Get("messages").Children {
			if message.Get("text").Text == m.text {
				copies++
			}
		}
		switch path := m.to + ".inbox.count"; {
		case copies > 1:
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
	who, _ := t.net.Directory.Find(name) // the cast has it from there
	p := who.Range.Profile
	return slices.Contains(p.Teleservices, topology.ShortMessageMT) && p.Barring == 0 && p.Supplementary.Untouched() && t.net.Air.Peek(who).Attached(radio.Circuit)
}
