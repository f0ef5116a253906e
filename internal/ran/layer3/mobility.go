package layer3

import (
	"errors"
	"slices"

	"coresim/internal/ran"
	"coresim/internal/stack/auth"
	"coresim/internal/stack/dtap"
	"coresim/stack/bssap"
	"coresim/topology"
)

// Of returns a test for messages of some types.
func Of(types ...dtap.Type) func(*dtap.Message) bool {
	return func(m *dtap.Message) bool { return m.Is(types...) }
}

// keySequence returns the ciphering key sequence number, which is 7 for no key.
func keySequence(k ran.KeyNumber) byte { return byte(k+7) % 8 }

func keyNumber(sequence byte) ran.KeyNumber { return ran.KeyNumber(sequence&7+1) % 8 }

// MobileIdentity returns the TMSI of an identity, or else its IMSI.
func MobileIdentity(id ran.Identity) []byte {
	if id.TMSI != 0 {
		return dtap.Identity{Kind: dtap.TMSI, TMSI: uint32(id.TMSI)}.Octets()
	}
	return dtap.Identity{Kind: dtap.IMSI, Digits: string(id.IMSI)}.Octets()
}

// IdentityOf returns how a phone names itself in a message that begins a procedure. One that gives its IMEI has
// neither IMSI nor TMSI.
func IdentityOf(m *dtap.Message) (id ran.Identity) {
	switch given := m.Identity(); given.Kind {
	case dtap.IMSI:
		id.IMSI = topology.IMSI(given.Digits)
	case dtap.TMSI:
		id.TMSI = ran.TMSI(given.TMSI)
	}
	switch m.Type {
	case dtap.LocationUpdatingRequest:
		id.Key = keyNumber(m.Get(dtap.UpdateTypeAndKey)[0] >> 4)
	case dtap.CMServiceRequest:
		id.Key = keyNumber(m.Get(dtap.ServiceTypeAndKey)[0] >> 4)
	case dtap.PagingResponse:
		id.Key = keyNumber(m.Get(dtap.KeySequence)[0])
	}
	return id
}

func introduction(t dtap.Type, id ran.Identity) *dtap.Message {
	classmark := bssap.PlainClassmark()
	return dtap.New(t).With(dtap.Classmark1, classmark[0]).With(dtap.Classmark2, classmark...).With(dtap.MobileIdentity, MobileIdentity(id)...)
}

// UpdateRequest returns the Location Updating Request of a phone in a cell.
func UpdateRequest(request ran.UpdateRequest, in *topology.Cell) *dtap.Message {
	const deleted = 0xfffe // TS 23.003, 4.1
	area := ran.CGI(in).LAI
	if area.LAC = deleted; request.OldArea != nil {
		area = ran.CGI(request.OldArea).LAI
	}
	return introduction(dtap.LocationUpdatingRequest, request.Identity).With(dtap.Area, area.Octets()...).
		With(dtap.UpdateTypeAndKey, keySequence(request.Identity.Key)<<4|byte(request.Kind))
}

// UpdateKindOf returns what a Location Updating Request is for. The reserved value counts as normal.
func UpdateKindOf(m *dtap.Message) ran.UpdateKind {
	return ran.UpdateKind(m.Get(dtap.UpdateTypeAndKey)[0] & 3 % 3)
}

// ServiceRequest returns a CM Service Request.
func ServiceRequest(service dtap.Service, id ran.Identity) *dtap.Message {
	return introduction(dtap.CMServiceRequest, id).With(dtap.ServiceTypeAndKey, keySequence(id.Key)<<4|byte(service))
}

// PagingResponse returns that message.
func PagingResponse(id ran.Identity) *dtap.Message {
	return introduction(dtap.PagingResponse, id).With(dtap.KeySequence, keySequence(id.Key))
}

// DetachIndication returns an IMSI Detach Indication.
func DetachIndication(id ran.Identity) *dtap.Message {
	return introduction(dtap.IMSIDetachIndication, id)
}

// Reject returns a message that has no more than a cause. An Authentication Reject goes without even that.
func Reject(t dtap.Type, cause ran.Cause) *dtap.Message {
	return dtap.New(t).With(dtap.RejectCause, byte(cause))
}

// IdentityRequest returns that message.
func IdentityRequest(kind dtap.IdentityKind) *dtap.Message {
	return dtap.New(dtap.IdentityRequest).With(dtap.IdentityType, byte(kind))
}

// IdentityResponse returns that message.
func IdentityResponse(id dtap.Identity) *dtap.Message {
	return dtap.New(dtap.IdentityResponse).With(dtap.MobileIdentity, id.Octets()...)
}

// AuthenticationRequest returns the message with a challenge.
func AuthenticationRequest(c ran.Challenge) *dtap.Message {
	m := dtap.New(dtap.AuthenticationRequest).With(dtap.KeySequence, keySequence(c.Key)).With(dtap.RAND, c.RAND[:]...)
	if c.UMTS {
		m.With(dtap.AUTN, c.AUTN[:]...)
	}
	return m
}

// ChallengeOf is the reverse of AuthenticationRequest.
func ChallengeOf(m *dtap.Message) ran.Challenge {
	c := ran.Challenge{RAND: auth.RAND(m.Get(dtap.RAND)), Key: keyNumber(m.Get(dtap.KeySequence)[0])}
	c.UMTS = copy(c.AUTN[:], m.Get(dtap.AUTN)) > 0
	return c
}

// The causes of an Authentication Failure, and of a status message (TS 24.008, 10.5.3.6).
const (
	causeMACFailure   = 20
	causeSynchFailure = 21

	causeInvalidMandatory = 96
	causeUnknownType      = 97
)

// AuthenticationAnswer returns an Authentication Response or an Authentication Failure.
func AuthenticationAnswer(a ran.Answer) *dtap.Message {
	const sres = 4
	switch a.Outcome {
	case auth.MACFailure:
		return Reject(dtap.AuthenticationFailure, causeMACFailure)
	case auth.SynchFailure:
		return Reject(dtap.AuthenticationFailure, causeSynchFailure).With(dtap.AUTS, a.AUTS[:]...)
	}
	res := a.RES.Octets()
	return dtap.New(dtap.AuthenticationResponse).With(dtap.RES, res[:sres]...).With(dtap.MoreRES, res[sres:]...)
}

// AnswerOf is the reverse of AuthenticationAnswer. A response of four octets is taken for an SRES.
func AnswerOf(m *dtap.Message) ran.Answer {
	switch auts := m.Get(dtap.AUTS); {
	case m.Type == dtap.AuthenticationResponse:
		more := m.Get(dtap.MoreRES)
		return ran.Answer{Outcome: auth.Accepted, RES: auth.NewRES(slices.Concat(m.Get(dtap.RES), more)), GSM: more == nil}
	case m.Get(dtap.RejectCause)[0] == causeSynchFailure && auts != nil:
		return ran.Answer{Outcome: auth.SynchFailure, AUTS: auth.AUTS(auts)}
	}
	return ran.Answer{Outcome: auth.MACFailure}
}

// Complaint returns the answer to a message that dtap.Decode has found fault with, or nil if none is due
// (TS 24.008, 8.4 and 8.5; TS 24.011, 9.2; TS 24.080, 3.7). state is that of the call that it names.
func Complaint(m *dtap.Message, fault error, state byte) *dtap.Message {
	if m == nil || m.Is(dtap.MMStatus, dtap.Status, dtap.CPError, dtap.ServiceReleaseComplete) {
		return nil
	}
	cause := byte(causeInvalidMandatory)
	if errors.Is(fault, dtap.ErrUnknownType) {
		cause = causeUnknownType
	}
	switch id := m.Transaction.Answer(); m.Type.Protocol() {
	case dtap.MM:
		return Reject(dtap.MMStatus, ran.Cause(cause))
	case dtap.CC:
		return Status(id, bssap.CallCause(cause), state)
	case dtap.SMS:
		return dtap.New(dtap.CPError).In(id).With(dtap.CPCause, cause)
	case dtap.SS:
		return dtap.New(dtap.ServiceReleaseComplete).In(id).WithCause(bssap.CallCause(cause), bssap.OriginUser)
	}
	return nil
}
