package shortmessage

import (
	"encoding/hex"
	"slices"
	"time"

	"coresim/internal/kernel/recent"
	"coresim/internal/kernel/tree"
	"coresim/stack/sms"
)

// Reports holds a sender's latest status reports. Those on the parts of one message make one. The zero
// value is ready.
type Reports struct {
	awaited []*report
	arrived []*report
}

type report struct {
	to, text string
	missing  []uint8 // the references of the parts that have no final status yet
	status   sms.Status
	time     time.Time
}

// Await notes a message whose parts have their references, if it asks for a report. forget undoes that.
func (r *Reports) Await(draft *Draft, parts []*sms.Submit) (forget func()) {
	if !draft.Report {
		return func() {}
	}
	awaited := &report{to: draft.To.Digits, text: Content(draft.Text, draft.Data)}
	for _, part := range parts {
		awaited.missing = append(awaited.missing, part.Reference)
	}
	r.awaited = recent.Append(r.awaited, awaited, maxReports)
	return func() { r.drop(awaited) }
}

func (r *Reports) drop(awaited *report) {
	r.awaited = slices.DeleteFunc(r.awaited, func(other *report) bool { return other == awaited })
}

// Add takes a status report. One that is not final, or is on no message that is awaited, stands by itself.
func (r *Reports) Add(s *sms.StatusReport) {
	i := slices.IndexFunc(r.awaited, func(a *report) bool { return a.to == s.Recipient.Digits && slices.Contains(a.missing, s.Reference) })
	if i < 0 || !s.Status.Final() || s.ForCommand {
		r.arrived = recent.Append(r.arrived, &report{to: s.Recipient.Digits, status: s.Status, time: s.Discharged}, maxReports)
		return
	}
	awaited := r.awaited[i]
	awaited.missing = slices.DeleteFunc(awaited.missing, func(reference uint8) bool { return reference == s.Reference })
	// The codes of failure lie above those of success, so a message is delivered only if each part is.
	awaited.status, awaited.time = max(awaited.status, s.Status), s.Discharged
	if len(awaited.missing) == 0 {
		r.drop(awaited)
		r.arrived = recent.Append(r.arrived, awaited, maxReports)
	}
}

// State returns the reports as the show command prints them.
func (r *Reports) State() *tree.Node {
	list := tree.NewList("reports")
	for _, a := range r.arrived {
		list.Add(tree.NewMap("", tree.NewString("to", a.to), tree.NewString("status", a.status.String()),
			tree.NewStringOrNull("text", a.text), TimeField(a.time)))
	}
	return list
}

// maxReports bounds those that have arrived, and the messages that await one.
const maxReports = 100

// Content returns a message's text, with any 8-bit data in hex.
func Content(text string, data []byte) string { return text + hex.EncodeToString(data) }

// TimeField returns a time stamp as the show command prints it.
func TimeField(t time.Time) *tree.Node {
	if t.IsZero() {
		return tree.NewNull("time")
	}
	return tree.NewString("time", t.Format(time.RFC3339))
}
