package fault_test

import (
	"slices"
	"strings"
	"testing"

	"coresim/internal/kernel/event"
	"coresim/internal/testkit/commandtest"
	"coresim/topology"
)

// Code 46 is forwardSM before version 3. A long message follows an empty Begin, and so names no context itself.
func TestANoteNamesAnOperationAsItsVersionDoes(t *testing.T) {
	r := commandtest.New(t, topology.Builtin(), 1)
	var notes []string
	r.Events.Subscribe(func(e *event.Event) {
		if e.Topic == event.Fault {
			notes = append(notes, e.Text)
		}
	})
	r.Do("set msc2 map_version=2", "attach alice a1", "attach bob b1", "fault delay 1ms operation=forwardSM",
		"sms alice bob hello", "sms alice bob "+strings.Repeat("x", 160))
	notes = slices.DeleteFunc(notes, func(note string) bool { return !strings.Contains(note, "delays") })
	each := []string{"fault 1 delays mo-ForwardSM from msc1 to smsc1 by 1ms", "fault 1 delays forwardSM from smsc1 to msc2 by 1ms"}
	if want := slices.Repeat(each, 2); !slices.Equal(notes, want) {
		t.Errorf("the notes are %q, want %q", notes, want)
	}
}
