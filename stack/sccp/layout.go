package sccp

import "coresim/stack/internal/enum"

// Type is the message type code (Q.713, 2.1).
type Type uint8

// The message types.
const (
	CR    Type = iota + 1 // connection request
	CC                    // connection confirm
	CREF                  // connection refused
	RLSD                  // released
	RLC                   // release complete
	DT1                   // data form 1
	DT2                   // data form 2
	AK                    // data acknowledgement
	UDT                   // unitdata
	UDTS                  // unitdata service
	ED                    // expedited data
	EA                    // expedited data acknowledgement
	RSR                   // reset request
	RSC                   // reset confirm
	ERR                   // protocol data unit error
	IT                    // inactivity test
	XUDT                  // extended unitdata
	XUDTS                 // extended unitdata service
	LUDT                  // long unitdata
	LUDTS                 // long unitdata service
)

var typeNames = []string{
	1: "CR", "CC", "CREF", "RLSD", "RLC", "DT1", "DT2", "AK", "UDT", "UDTS",
	"ED", "EA", "RSR", "RSC", "ERR", "IT", "XUDT", "XUDTS", "LUDT", "LUDTS",
}

// String returns the standard's abbreviation.
func (t Type) String() string { return enum.Name(typeNames, t, "message type ") }

// IsUnitdata reports whether t carries connectionless data on its way out.
func (t Type) IsUnitdata() bool { return t == UDT || t == XUDT || t == LUDT }

// IsService reports whether t brings back connectionless data that was not delivered.
func (t Type) IsService() bool { return t == UDTS || t == XUDTS || t == LUDTS }

// Param is the name of a parameter (Q.713, 3).
type Param uint8

// The parameter names. Each has a field in Message; ParamLongData shares Data.
const (
	paramEnd Param = iota
	ParamDestination
	ParamSource
	ParamCalled
	ParamCalling
	ParamClass
	ParamMore // segmenting/reassembling
	ParamReceiveSequence
	ParamSequencing
	ParamCredit
	ParamReleaseCause
	ParamReturnCause
	ParamResetCause
	ParamErrorCause
	ParamRefusalCause
	ParamData
	ParamSegmentation
	ParamHopCounter
	ParamImportance
	ParamLongData
)

var paramNames = []string{
	"end of optional parameters", "destination local reference", "source local reference",
	"called party address", "calling party address", "protocol class", "segmenting/reassembling",
	"receive sequence number", "sequencing/segmenting", "credit", "release cause", "return cause",
	"reset cause", "error cause", "refusal cause", "data", "segmentation", "hop counter", "importance", "long data",
}

// String returns the standard's name for the parameter.
func (p Param) String() string { return enum.Name(paramNames, p, "parameter ") }

// octets returns the length of a parameter, or 0 if it varies or the parameter is not known.
func (p Param) octets() int {
	switch p {
	case ParamCalled, ParamCalling, ParamData:
		return 0
	case ParamDestination, ParamSource:
		return 3
	case ParamSequencing:
		return 2
	case ParamSegmentation:
		return 4
	}
	if p < ParamLongData {
		return 1
	}
	return 0
}

// lengthOctets returns the size of the length that stands before a variable parameter.
func (p Param) lengthOctets() int {
	if p == ParamLongData {
		return 2
	}
	return 1
}

// layout is the format of one message type (Q.713, 4).
type layout struct {
	fixed    []Param
	variable []Param
	optional []Param // those that it may have; nil if there is no optional part
	long     bool    // pointers have two octets
}

var (
	addressed     = []Param{ParamCalled, ParamCalling, ParamData}
	addressedLong = []Param{ParamCalled, ParamCalling, ParamLongData}
	extensions    = []Param{ParamSegmentation, ParamImportance}
)

var layouts = [...]layout{
	CR: {
		fixed: []Param{ParamSource, ParamClass}, variable: []Param{ParamCalled},
		optional: []Param{ParamCredit, ParamCalling, ParamData, ParamHopCounter, ParamImportance},
	},
	CC: {
		fixed:    []Param{ParamDestination, ParamSource, ParamClass},
		optional: []Param{ParamCredit, ParamCalled, ParamData, ParamImportance},
	},
	CREF:  {fixed: []Param{ParamDestination, ParamRefusalCause}, optional: []Param{ParamCalled, ParamData, ParamImportance}},
	RLSD:  {fixed: []Param{ParamDestination, ParamSource, ParamReleaseCause}, optional: []Param{ParamData, ParamImportance}},
	RLC:   {fixed: []Param{ParamDestination, ParamSource}},
	DT1:   {fixed: []Param{ParamDestination, ParamMore}, variable: []Param{ParamData}},
	DT2:   {fixed: []Param{ParamDestination, ParamSequencing}, variable: []Param{ParamData}},
	AK:    {fixed: []Param{ParamDestination, ParamReceiveSequence, ParamCredit}},
	UDT:   {fixed: []Param{ParamClass}, variable: addressed},
	UDTS:  {fixed: []Param{ParamReturnCause}, variable: addressed},
	ED:    {fixed: []Param{ParamDestination}, variable: []Param{ParamData}},
	EA:    {fixed: []Param{ParamDestination}},
	RSR:   {fixed: []Param{ParamDestination, ParamSource, ParamResetCause}},
	RSC:   {fixed: []Param{ParamDestination, ParamSource}},
	ERR:   {fixed: []Param{ParamDestination, ParamErrorCause}},
	IT:    {fixed: []Param{ParamDestination, ParamSource, ParamClass, ParamSequencing, ParamCredit}},
	XUDT:  {fixed: []Param{ParamClass, ParamHopCounter}, variable: addressed, optional: extensions},
	XUDTS: {fixed: []Param{ParamReturnCause, ParamHopCounter}, variable: addressed, optional: extensions},
	LUDT:  {fixed: []Param{ParamClass, ParamHopCounter}, variable: addressedLong, optional: extensions, long: true},
	LUDTS: {fixed: []Param{ParamReturnCause, ParamHopCounter}, variable: addressedLong, optional: extensions, long: true},
}

// layout returns the format of t, or nil if there is no such type.
func (t Type) layout() *layout {
	if t < CR || t > LUDTS {
		return nil
	}
	return &layouts[t]
}

// Mandatory returns the parameters that every message of type t has, in the standard's order.
func (t Type) Mandatory() []Param {
	l := t.layout()
	if l == nil {
		return nil
	}
	return append(append([]Param(nil), l.fixed...), l.variable...)
}

func (l *layout) pointerOctets() int {
	if l.long {
		return 2
	}
	return 1
}

// pointerAt returns the offset of the i-th pointer. The one to the optional part comes last.
func (l *layout) pointerAt(i int) int {
	at := 1
	for _, p := range l.fixed {
		at += p.octets()
	}
	return at + i*l.pointerOctets()
}
