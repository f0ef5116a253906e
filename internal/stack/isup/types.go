package isup

import (
	"fmt"
	"maps"
	"slices"

	"coresim/internal/kernel/tree"
	"coresim/stack/mtp"
)

// Type is a message type (Q.763, table 4).
type Type uint8

// The types that the procedures use.
const (
	IAM  Type = 0x01
	SAM  Type = 0x02
	COT  Type = 0x05
	ACM  Type = 0x06
	CON  Type = 0x07
	ANM  Type = 0x09
	REL  Type = 0x0c
	SUS  Type = 0x0d
	RES  Type = 0x0e
	RLC  Type = 0x10
	RSC  Type = 0x12
	BLO  Type = 0x13
	UBL  Type = 0x14
	BLA  Type = 0x15
	UBA  Type = 0x16
	GRS  Type = 0x17
	CGB  Type = 0x18
	CGU  Type = 0x19
	CGBA Type = 0x1a
	CGUA Type = 0x1b
	GRA  Type = 0x29
	CPG  Type = 0x2c
	UCIC Type = 0x2e
	CFN  Type = 0x2f
)

// layout lists the mandatory parameters of a message, and says whether others may follow.
type layout struct {
	fixed, variable []Code
	optional        bool
}

var (
	bare     = layout{}
	open     = layout{optional: true}
	ranged   = layout{variable: []Code{RangeAndStatus}}
	blocking = layout{fixed: []Code{SupervisionType}, variable: []Code{RangeAndStatus}}
	caused   = layout{variable: []Code{CauseIndicators}, optional: true}
)

func openAfter(fixed Code) layout { return layout{fixed: []Code{fixed}, optional: true} }

var types = map[Type]struct {
	acronym, name string
	layout
}{
	IAM: {"IAM", "initialAddress", layout{
		[]Code{NatureOfConnection, ForwardCallIndicators, CallingPartysCategory, TransmissionMedium}, []Code{CalledPartyNumber}, true,
	}},
	SAM:  {"SAM", "subsequentAddress", layout{variable: []Code{SubsequentNumber}, optional: true}},
	0x03: {"INR", "informationRequest", openAfter(informationRequestIndicators)},
	0x04: {"INF", "information", openAfter(informationIndicators)},
	COT:  {"COT", "continuity", layout{fixed: []Code{ContinuityIndicators}}},
	ACM:  {"ACM", "addressComplete", openAfter(BackwardCallIndicators)},
	CON:  {"CON", "connect", openAfter(BackwardCallIndicators)},
	0x08: {"FOT", "forwardTransfer", open},
	ANM:  {"ANM", "answer", open},
	REL:  {"REL", "release", caused},
	SUS:  {"SUS", "suspend", openAfter(suspendResumeIndicators)},
	RES:  {"RES", "resume", openAfter(suspendResumeIndicators)},
	RLC:  {"RLC", "releaseComplete", open},
	0x11: {"CCR", "continuityCheckRequest", bare},
	RSC:  {"RSC", "resetCircuit", bare},
	BLO:  {"BLO", "blocking", bare},
	UBL:  {"UBL", "unblocking", bare},
	BLA:  {"BLA", "blockingAck", bare},
	UBA:  {"UBA", "unblockingAck", bare},
	GRS:  {"GRS", "groupReset", ranged},
	CGB:  {"CGB", "groupBlocking", blocking},
	CGU:  {"CGU", "groupUnblocking", blocking},
	CGBA: {"CGBA", "groupBlockingAck", blocking},
	CGUA: {"CGUA", "groupUnblockingAck", blocking},
	0x1f: {"FAR", "facilityRequest", openAfter(facilityIndicator)},
	0x20: {"FAA", "facilityAccepted", openAfter(facilityIndicator)},
	0x21: {"FRJ", "facilityReject", layout{[]Code{facilityIndicator}, []Code{CauseIndicators}, true}},
	0x24: {"LPA", "loopBackAck", bare},
	GRA:  {"GRA", "groupResetAck", ranged},
	0x2a: {"CQM", "groupQuery", ranged},
	0x2b: {"CQR", "groupQueryResponse", layout{variable: []Code{RangeAndStatus, circuitStateIndicator}}},
	CPG:  {"CPG", "callProgress", openAfter(EventInformation)},
	0x2d: {"USR", "userToUser", layout{variable: []Code{userToUserInformation}, optional: true}},
	UCIC: {"UCIC", "unequippedCircuit", bare},
	CFN:  {"CFN", "confusion", caused},
	0x30: {"OLM", "overloadMessage", bare},
	0x32: {"NRM", "networkResourceManagement", open},
	0x33: {"FAC", "facilityMessage", open},
	0x34: {"UPT", "userPartTest", open},
	0x35: {"UPA", "userPartAvailable", open},
	0x36: {"IDR", "identificationRequest", open},
	0x37: {"IRS", "identificationResponse", open},
	0x38: {"SGM", "segmentation", open},
	0x40: {"LOP", "loopPrevention", open},
	0x41: {"APM", "applicationTransport", open},
	0x42: {"PRI", "preReleaseInformation", open},
	0x43: {"SDM", "subsequentDirectoryNumber", open},
}

var ansiLayouts = map[Type]layout{
	IAM: {[]Code{NatureOfConnection, ForwardCallIndicators, CallingPartysCategory}, []Code{UserServiceInformation, CalledPartyNumber}, true},
	RLC: bare,
}

func (t Type) layout(v mtp.Variant) (layout, bool) {
	if l, differs := ansiLayouts[t]; differs && v == mtp.ANSI {
		return l, true
	}
	kind, known := types[t]
	return kind.layout, known
}

// String returns the acronym, such as IAM.
func (t Type) String() string {
	if kind, known := types[t]; known {
		return kind.acronym
	}
	return fmt.Sprint("message type ", uint8(t))
}

// Name returns the name in one word, such as initialAddress, or nothing for a type that has none.
func (t Type) Name() string { return types[t].name }

// Types returns those that have a name, in order.
func Types() []Type { return slices.Sorted(maps.Keys(types)) }

// TypeByName returns the type with a name or an acronym, or 0.
func TypeByName(name string) Type {
	for t, kind := range types {
		if tree.SameKeyword(name, kind.name) || tree.SameKeyword(name, kind.acronym) {
			return t
		}
	}
	return 0
}

// Names returns each word that TypeByName knows.
func Names() (names []string) {
	for _, t := range Types() {
		names = append(names, t.Name(), t.String())
	}
	return names
}
