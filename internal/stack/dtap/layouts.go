package dtap

import (
	"fmt"
	"maps"
	"slices"
)

// Protocol is a protocol discriminator (TS 24.007, 11.2.3.1.1).
type Protocol uint8

// The protocols.
const (
	CC  Protocol = 3  // call control
	MM  Protocol = 5  // mobility management
	RR  Protocol = 6  // radio resources
	SMS Protocol = 9  // short messages
	SS  Protocol = 11 // supplementary services outside a call
)

// Numbered reports whether a phone's messages have a send sequence number. The three protocols that do share one
// count (TS 24.007, 11.2.3.2.3).
func (p Protocol) Numbered() bool { return p == CC || p == MM || p == SS }

// Type is a message type, with its protocol in the high octet.
type Type uint16

// The types (TS 24.008, 10.4; TS 44.018, 10.4; TS 24.011, 8.1.3; TS 24.080, 3.4).
const (
	IMSIDetachIndication     Type = 0x0501
	LocationUpdatingAccept   Type = 0x0502
	LocationUpdatingReject   Type = 0x0504
	LocationUpdatingRequest  Type = 0x0508
	AuthenticationReject     Type = 0x0511
	AuthenticationRequest    Type = 0x0512
	AuthenticationResponse   Type = 0x0514
	IdentityRequest          Type = 0x0518
	IdentityResponse         Type = 0x0519
	TMSIReallocationCommand  Type = 0x051a
	TMSIReallocationComplete Type = 0x051b
	AuthenticationFailure    Type = 0x051c
	CMServiceAccept          Type = 0x0521
	CMServiceReject          Type = 0x0522
	CMServiceAbort           Type = 0x0523
	CMServiceRequest         Type = 0x0524
	CMReestablishmentRequest Type = 0x0528
	MMStatus                 Type = 0x0531
	MMInformation            Type = 0x0532

	PagingResponse Type = 0x0627

	Alerting           Type = 0x0301
	CallProceeding     Type = 0x0302
	Progress           Type = 0x0303
	Setup              Type = 0x0305
	Connect            Type = 0x0307
	CallConfirmed      Type = 0x0308
	EmergencySetup     Type = 0x030e
	ConnectAcknowledge Type = 0x030f
	Disconnect         Type = 0x0325
	ReleaseComplete    Type = 0x032a
	Release            Type = 0x032d
	StatusEnquiry      Type = 0x0334
	Status             Type = 0x033d

	CPData  Type = 0x0901
	CPAck   Type = 0x0904
	CPError Type = 0x0910

	ServiceReleaseComplete Type = 0x0b2a
	Facility               Type = 0x0b3a
	Register               Type = 0x0b3b
)

// Protocol returns the protocol that has the type.
func (t Type) Protocol() Protocol { return Protocol(t >> 8) }

// String returns the name in lower camel case.
func (t Type) String() string {
	if l, ok := layouts[t]; ok {
		return l.name
	}
	return fmt.Sprintf("message 0x%02x of protocol %d", uint8(t), t.Protocol())
}

// Types lists those that have a layout.
func Types() []Type { return slices.Sorted(maps.Keys(layouts)) }

// Field names an information element. Two elements of half an octet count as one.
type Field string

// The fields (TS 24.008, 10.5).
const (
	UpdateTypeAndKey  Field = "updateType"  // the key's sequence number is in the high half
	ServiceTypeAndKey Field = "serviceType" // likewise
	KeySequence       Field = "keySequence"
	Area              Field = "area"
	Classmark1        Field = "classmark1"
	Classmark2        Field = "classmark2"
	MobileIdentity    Field = "identity"
	IdentityType      Field = "identityType"
	Period            Field = "t3212"
	RejectCause       Field = "rejectCause"
	RAND              Field = "rand"
	AUTN              Field = "autn"
	RES               Field = "res"
	MoreRES           Field = "resExtension"
	AUTS              Field = "auts"
	Bearer            Field = "bearer"
	Calling           Field = "calling"
	Called            Field = "called"
	Connected         Field = "connected"
	Cause             Field = "cause"
	CallState         Field = "callState"
	CPCause           Field = "cpCause"
	Components        Field = "facility"
	Version           Field = "ssVersion"
)

type layout struct {
	name string
	rows []row // the mandatory ones first
}

// row is a line of a message's table. An optional element that nothing reads is listed only if it could not be passed
// over otherwise: it has no length, or its identifier says that it must be understood.
type row struct {
	field Field
	id    byte // zero for a mandatory one
	fixed bool // it has no length octet
	size  int  // of its value; the least, if that varies
}

func v(f Field, size int) row            { return row{f, 0, true, size} }
func lv(f Field, least int) row          { return row{f, 0, false, least} }
func tv(id byte, f Field, size int) row  { return row{f, id, true, size} }
func tlv(id byte, f Field, size int) row { return row{f, id, false, size} }

func message(name string, rows ...row) layout { return layout{name, rows} }

var (
	area       = v(Area, 5)
	identity   = lv(MobileIdentity, 1)
	classmark2 = lv(Classmark2, 3)
	rejection  = v(RejectCause, 1)
	bearer     = tlv(0x04, Bearer, 1)
	cause      = tlv(0x08, Cause, 2)
	components = tlv(0x1c, Components, 1)
)

// layouts follows TS 24.008, 9.2 and 9.3; TS 44.018, 9.1.25; TS 24.011, 7.2; and TS 24.080, 2.
var layouts = map[Type]layout{
	LocationUpdatingRequest:  message("locationUpdatingRequest", v(UpdateTypeAndKey, 1), area, v(Classmark1, 1), identity, tlv(0x33, Classmark2, 3)),
	LocationUpdatingAccept:   message("locationUpdatingAccept", area, tlv(0x17, MobileIdentity, 1), tlv(0x35, Period, 1)),
	LocationUpdatingReject:   message("locationUpdatingReject", rejection),
	IMSIDetachIndication:     message("imsiDetachIndication", v(Classmark1, 1), identity),
	AuthenticationRequest:    message("authenticationRequest", v(KeySequence, 1), v(RAND, 16), tlv(0x20, AUTN, 16)),
	AuthenticationResponse:   message("authenticationResponse", v(RES, 4), tlv(0x21, MoreRES, 1)),
	AuthenticationFailure:    message("authenticationFailure", rejection, tlv(0x22, AUTS, 14)),
	AuthenticationReject:     message("authenticationReject"),
	IdentityRequest:          message("identityRequest", v(IdentityType, 1)),
	IdentityResponse:         message("identityResponse", identity),
	TMSIReallocationCommand:  message("tmsiReallocationCommand", area, identity),
	TMSIReallocationComplete: message("tmsiReallocationComplete"),
	CMServiceRequest:         message("cmServiceRequest", v(ServiceTypeAndKey, 1), classmark2, identity),
	CMReestablishmentRequest: message("cmReestablishmentRequest", v(KeySequence, 1), classmark2, identity, tv(0x13, Area, 5)),
	CMServiceAccept:          message("cmServiceAccept"),
	CMServiceReject:          message("cmServiceReject", rejection),
	CMServiceAbort:           message("cmServiceAbort"),
	MMStatus:                 message("mmStatus", rejection),
	MMInformation:            message("mmInformation", tv(0x46, "timeZone", 1), tv(0x47, "time", 7)),

	PagingResponse: message("pagingResponse", v(KeySequence, 1), classmark2, identity),

	Setup:              message("setup", bearer, tv(0x34, "signal", 1), tlv(0x5c, Calling, 1), tlv(0x5e, Called, 1)),
	EmergencySetup:     message("emergencySetup", bearer),
	CallProceeding:     message("callProceeding", bearer),
	CallConfirmed:      message("callConfirmed", bearer, cause),
	Progress:           message("progress", lv("progress", 2)),
	Alerting:           message("alerting"),
	Connect:            message("connect", tlv(0x4c, Connected, 1)),
	ConnectAcknowledge: message("connectAcknowledge"),
	Disconnect:         message("disconnect", lv(Cause, 2)),
	Release:            message("release", cause),
	ReleaseComplete:    message("releaseComplete", cause),
	StatusEnquiry:      message("statusEnquiry"),
	Status:             message("status", lv(Cause, 2), v(CallState, 1)),

	CPData:  message("cpData"),
	CPAck:   message("cpAck"),
	CPError: message("cpError", v(CPCause, 1)),

	Register:               message("register", components, tlv(0x7f, Version, 1)),
	Facility:               message("facility", lv(Components, 1)),
	ServiceReleaseComplete: message("releaseComplete", cause, components),
}
