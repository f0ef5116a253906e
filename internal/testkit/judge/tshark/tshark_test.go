package tshark

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
)

// begin invokes sendIMSI for the MSISDN 1234.
const begin = "\x62\x12" + "\x48\x01\x01" + "\x6c\x0d" + "\xa1\x0b\x02\x01\x01\x02\x01\x3a" + "\x04\x03\x91\x21\x43"

// recorder keeps the failures that a test would have had.
type recorder struct {
	testing.TB
	failures []string
}

func (r *recorder) Errorf(format string, args ...any) {
	r.failures = append(r.failures, fmt.Sprintf(format, args...))
}

func (r *recorder) Log(...any) {}

func TestBatchNamesTheRunAtFault(t *testing.T) {
	t.Parallel()
	var batch Batch
	batch.Add("good", wire(unitdata([]byte(begin))))
	batch.Add("cut", wire(unitdata([]byte(begin))), wire(unitdata([]byte(begin[:len(begin)-2]))))
	r := &recorder{TB: t}
	frames := batch.Clean(r, "e164.msisdn")
	if len(r.failures) != 1 || !strings.Contains(r.failures[0], "cut, frame 2") {
		t.Errorf("failures: %q", r.failures)
	}
	if got := frames[1].Field("e164.msisdn"); got != "1234" {
		t.Errorf("the second run's first frame has MSISDN %q", got)
	}
}

func TestFieldsOfShortAndLongMessages(t *testing.T) {
	t.Parallel()
	long := append([]byte("\x62\x82\x01\x32"+"\x48\x01\x02"+"\x6c\x82\x01\x2b"), bytes.Repeat([]byte(begin[7:]), 23)...)
	rows := Fields(t, TCAP(t, []byte(begin), long), "gsm_map && !_ws.expert", "tcap.otid", "gsm_old.localValue")
	if got, want := fmt.Sprint(rows), "[[01 58] [02 58"+strings.Repeat(",58", 22)+"]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
