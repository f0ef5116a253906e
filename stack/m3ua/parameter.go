package m3ua

import (
	"encoding/binary"

	"coresim/stack/mtp"
)

// Parameter is a value of one of the types in this file.
type Parameter interface {
	Tag() Tag
	appendValue(dst []byte) ([]byte, error)
}

// RoutingContext is the number by which both ends know an application server's traffic.
type RoutingContext uint32

// Range is a point code whose Mask lowest bits may be anything (3.4.1).
type Range struct {
	Mask uint8
	PC   mtp.PointCode
}

// Contains reports whether pc is in the range.
func (r Range) Contains(pc mtp.PointCode) bool { return pc>>r.Mask == r.PC>>r.Mask }

// String returns the point code, or the first and last of the range.
func (r Range) String() string {
	if r.Mask == 0 {
		return r.PC.String()
	}
	wild := mtp.PointCode(1)<<min(r.Mask, 24) - 1
	return (r.PC &^ wild).String() + " to " + (r.PC | wild).String()
}

// Info is text for people, from the peer (3.4.1).
type Info string

// Tag implements Parameter.
func (Info) Tag() Tag { return tagInfo }

func (p Info) appendValue(dst []byte) ([]byte, error) { return append(dst, p...), nil }

// RoutingContexts is the Routing Context parameter, which is a list (3.4.1).
type RoutingContexts []RoutingContext

// Tag implements Parameter.
func (RoutingContexts) Tag() Tag { return tagRoutingContext }

func (p RoutingContexts) appendValue(dst []byte) ([]byte, error) {
	for _, rc := range p {
		dst = binary.BigEndian.AppendUint32(dst, uint32(rc))
	}
	return dst, nil
}

// Diagnostic is more about an error, as a rule the message that caused it (3.8.1).
type Diagnostic []byte

// Tag implements Parameter.
func (Diagnostic) Tag() Tag { return tagDiagnostic }

func (p Diagnostic) appendValue(dst []byte) ([]byte, error) { return append(dst, p...), nil }

// HeartbeatData means something to its sender alone, and comes back unchanged (3.5.5).
type HeartbeatData []byte

// Tag implements Parameter.
func (HeartbeatData) Tag() Tag { return tagHeartbeat }

func (p HeartbeatData) appendValue(dst []byte) ([]byte, error) { return append(dst, p...), nil }

// TrafficMode says how the ASPs of one application server share its traffic (3.7.1).
type TrafficMode uint32

// Tag implements Parameter.
func (TrafficMode) Tag() Tag { return tagTrafficMode }

func (p TrafficMode) appendValue(dst []byte) ([]byte, error) { return appendWord(dst, p) }

// ErrorCode is the reason for an ERR (3.8.1).
type ErrorCode uint32

// Tag implements Parameter.
func (ErrorCode) Tag() Tag { return tagErrorCode }

func (p ErrorCode) appendValue(dst []byte) ([]byte, error) { return appendWord(dst, p) }

// Status is the subject of a NTFY: its type in the high half, its information in the low (3.8.2).
type Status uint32

// Tag implements Parameter.
func (Status) Tag() Tag { return tagStatus }

func (p Status) appendValue(dst []byte) ([]byte, error) { return appendWord(dst, p) }

// ASPID tells the ASPs of an application server apart (3.5.1).
type ASPID uint32

// Tag implements Parameter.
func (ASPID) Tag() Tag { return tagASPID }

func (p ASPID) appendValue(dst []byte) ([]byte, error) { return appendWord(dst, p) }

// Affected lists the destinations that a message is about (3.4.1).
type Affected []Range

// Tag implements Parameter.
func (Affected) Tag() Tag { return tagAffected }

func (p Affected) appendValue(dst []byte) ([]byte, error) { return appendRanges(dst, p.Tag(), p...) }

// CorrelationID marks a place in broadcast traffic (3.3.1).
type CorrelationID uint32

// Tag implements Parameter.
func (CorrelationID) Tag() Tag { return tagCorrelation }

func (p CorrelationID) appendValue(dst []byte) ([]byte, error) { return appendWord(dst, p) }

// NetworkAppearance says which SS7 network a point code belongs to (3.3.1).
type NetworkAppearance uint32

// Tag implements Parameter.
func (NetworkAppearance) Tag() Tag { return tagAppearance }

func (p NetworkAppearance) appendValue(dst []byte) ([]byte, error) { return appendWord(dst, p) }

// UserCause says which user part is unavailable, and why (3.4.5).
type UserCause struct {
	Cause UnavailableCause
	User  User
}

// Tag implements Parameter.
func (UserCause) Tag() Tag { return tagUserCause }

func (p UserCause) appendValue(dst []byte) ([]byte, error) {
	return appendPair(dst, uint16(p.Cause), uint16(p.User)), nil
}

// CongestionLevel runs from 0, none or undefined, to 3 (3.4.4).
type CongestionLevel uint8

// Tag implements Parameter.
func (CongestionLevel) Tag() Tag { return tagCongestion }

func (p CongestionLevel) appendValue(dst []byte) ([]byte, error) { return appendWord(dst, uint32(p)) }

// Concerned is the sender of the message that caused an SCON from an ASP (3.4.4).
type Concerned mtp.PointCode

// Tag implements Parameter.
func (Concerned) Tag() Tag { return tagConcerned }

func (p Concerned) appendValue(dst []byte) ([]byte, error) {
	return appendRanges(dst, p.Tag(), Range{PC: mtp.PointCode(p)})
}

// RoutingKey describes traffic that an ASP asks for: a LocalKeyID, a Destination and more (3.6.1).
type RoutingKey Params

// Tag implements Parameter.
func (RoutingKey) Tag() Tag { return tagRoutingKey }

func (p RoutingKey) appendValue(dst []byte) ([]byte, error) { return Params(p).append(dst) }

// RegistrationResult holds a LocalKeyID, a RegistrationStatus and RoutingContexts (3.6.2).
type RegistrationResult Params

// Tag implements Parameter.
func (RegistrationResult) Tag() Tag { return tagRegistrationResult }

func (p RegistrationResult) appendValue(dst []byte) ([]byte, error) { return Params(p).append(dst) }

// DeregistrationResult holds RoutingContexts and a DeregistrationStatus (3.6.4).
type DeregistrationResult Params

// Tag implements Parameter.
func (DeregistrationResult) Tag() Tag { return tagDeregistrationResult }

func (p DeregistrationResult) appendValue(dst []byte) ([]byte, error) { return Params(p).append(dst) }

// LocalKeyID pairs a routing key with the result of its registration (3.6.1).
type LocalKeyID uint32

// Tag implements Parameter.
func (LocalKeyID) Tag() Tag { return tagLocalKeyID }

func (p LocalKeyID) appendValue(dst []byte) ([]byte, error) { return appendWord(dst, p) }

// Destination is the destination point code of a routing key (3.6.1).
type Destination Range

// Tag implements Parameter.
func (Destination) Tag() Tag { return tagDestination }

func (p Destination) appendValue(dst []byte) ([]byte, error) {
	return appendRanges(dst, p.Tag(), Range(p))
}

// Services lists the service indicators of a routing key (3.6.1).
type Services []mtp.Service

// Tag implements Parameter.
func (Services) Tag() Tag { return tagServices }

func (p Services) appendValue(dst []byte) ([]byte, error) {
	for _, si := range p {
		dst = append(dst, byte(si))
	}
	return dst, nil
}

// Origins lists the originating point codes of a routing key (3.6.1).
type Origins []Range

// Tag implements Parameter.
func (Origins) Tag() Tag { return tagOrigins }

func (p Origins) appendValue(dst []byte) ([]byte, error) { return appendRanges(dst, p.Tag(), p...) }

// ProtocolData is the MTP3 user's message with its routing label (3.3.1).
type ProtocolData mtp.Message

// Tag implements Parameter.
func (ProtocolData) Tag() Tag { return tagProtocolData }

func (p ProtocolData) appendValue(dst []byte) ([]byte, error) {
	return appendLabelled(dst, (*mtp.Message)(&p)), nil
}

// RegistrationStatus is the outcome of registering one routing key (3.6.2).
type RegistrationStatus uint32

// Tag implements Parameter.
func (RegistrationStatus) Tag() Tag { return tagRegistrationStatus }

func (p RegistrationStatus) appendValue(dst []byte) ([]byte, error) { return appendWord(dst, p) }

// DeregistrationStatus is the outcome of giving up one routing context (3.6.4).
type DeregistrationStatus uint32

// Tag implements Parameter.
func (DeregistrationStatus) Tag() Tag { return tagDeregistrationStatus }

func (p DeregistrationStatus) appendValue(dst []byte) ([]byte, error) { return appendWord(dst, p) }

// Unknown is a parameter that the standard does not define, kept as it came.
type Unknown struct {
	ID    Tag
	Value []byte
}

// Tag implements Parameter.
func (p Unknown) Tag() Tag { return p.ID }

func (p Unknown) appendValue(dst []byte) ([]byte, error) { return append(dst, p.Value...), nil }
