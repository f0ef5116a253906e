package hlr_test

import (
	"slices"
	"strings"
	"testing"

	"coresim/internal/kernel/event"
	"coresim/internal/testkit/judge"
	"coresim/internal/testkit/judge/tshark"
	"coresim/stack/gsmmap"
)

// The HLR must find the subscriber and read the string as tshark does, though it has no such application.
func TestReadsTheUSSDOfALiveNetwork(t *testing.T) {
	rows := slices.DeleteFunc(judge.Corpus[begin](t, "tcap.jsonl"), func(row begin) bool {
		return row.Expect.Type != "begin" || len(row.Expect.IMSI) == 0 || !slices.Contains(row.Expect.Opcodes, gsmmap.OpProcessUnstructuredSSRequest)
	})
	if len(rows) == 0 {
		t.Fatal("the corpus has no USSD")
	}
	events := answer(t, rows[0])
	var batch tshark.Batch
	batch.Add(rows[0].ID, slices.DeleteFunc(slices.Clone(events), func(e *event.Event) bool { return e.Kind == event.Note })...)
	frames := batch.Clean(t, "gsm_map.ussd_string", "gsm_old.localValue")
	if len(frames) != 2 || frames[1].Field("gsm_old.localValue") != "36" {
		t.Fatalf("expected a Begin, and unexpectedDataValue; tshark reads %v", frames)
	}
	dialled := frames[0].Field("gsm_map.ussd_string")
	if dialled == "" || !slices.ContainsFunc(events, func(e *event.Event) bool { return strings.Contains(e.Text, `"`+dialled+`"`) }) {
		t.Errorf("the HLR has not noted the string %q", dialled)
	}
}
