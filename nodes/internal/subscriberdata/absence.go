package subscriberdata

import (
	"strconv"

	"coresim/internal/ran"
	"coresim/stack/gsmmap"
)

// Absence is why a short message cannot reach a phone in some domain.
type Absence uint8

// The kinds of absence.
const (
	NoPagingResponse Absence = iota
	Detached
	Restricted
	Deregistered
	Purged
	Unidentified
)

// absences has each kind's name, and its code in either domain (TS 23.040, 3.3.2).
var absences = [...]struct {
	name  string
	codes [len(ran.Domains)]gsmmap.AbsentSubscriberDiagnosticSM
}{
	NoPagingResponse: {"no paging response", [...]gsmmap.AbsentSubscriberDiagnosticSM{0, 5}},
	Detached:         {"detached", [...]gsmmap.AbsentSubscriberDiagnosticSM{1, 6}},
	Restricted:       {"roaming restriction", [...]gsmmap.AbsentSubscriberDiagnosticSM{2, 2}},
	Deregistered:     {"not registered", [...]gsmmap.AbsentSubscriberDiagnosticSM{3, 7}},
	Purged:           {"purged", [...]gsmmap.AbsentSubscriberDiagnosticSM{4, 8}},
	Unidentified:     {"unidentified", [...]gsmmap.AbsentSubscriberDiagnosticSM{9, 10}},
}

// In returns the diagnostic for an absence in a domain.
func (a Absence) In(domain ran.Domain) *gsmmap.AbsentSubscriberDiagnosticSM {
	return new(absences[a].codes[domain])
}

// AbsenceName returns a diagnostic in words; nothing for nil.
func AbsenceName(code *gsmmap.AbsentSubscriberDiagnosticSM) string {
	if code == nil {
		return ""
	}
	for _, a := range absences {
		if a.codes[ran.Circuit] == *code || a.codes[ran.Packet] == *code {
			return a.name
		}
	}
	return "diagnostic " + strconv.Itoa(int(*code))
}
