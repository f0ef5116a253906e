package sccp

import (
	"fmt"

	"coresim/stack/internal/enum"
	"coresim/stack/mtp"
)

// ManagementType is the format identifier of an SCCP management message (Q.713, 5.1.1).
type ManagementType uint8

// The management messages. The last three are ANSI's.
const (
	SSA ManagementType = 1   // subsystem allowed
	SSP ManagementType = 2   // subsystem prohibited
	SST ManagementType = 3   // subsystem status test
	SOR ManagementType = 4   // subsystem out-of-service request
	SOG ManagementType = 5   // subsystem out-of-service grant
	SSC ManagementType = 6   // SCCP or subsystem congested
	SBR ManagementType = 253 // subsystem backup routing
	SNR ManagementType = 254 // subsystem normal routing
	SRT ManagementType = 255 // subsystem routing status test
)

var managementNames = []string{1: "SSA", "SSP", "SST", "SOR", "SOG", "SSC", 253: "SBR", "SNR", "SRT"}

// String returns the standard's abbreviation.
func (t ManagementType) String() string { return enum.Name(managementNames, t, "management message ") }

// Management is an SCCP management message: the data of a unitdata for SSNManagement.
type Management struct {
	Type         ManagementType
	SSN          SSN           // the affected subsystem
	PC           mtp.PointCode // the affected signalling point
	Multiplicity uint8
	Congestion   uint8 // the level, in an SSC
}

// ParseManagement reads a management message. An error is a *ParseError.
func ParseManagement(b []byte, v mtp.Variant) (Management, error) {
	if len(b) == 0 {
		return Management{}, malformed("management format identifier", 0, "the message is empty")
	}
	m := Management{Type: ManagementType(b[0])}
	if managementNames[m.Type] == "" {
		return Management{}, malformed("management format identifier", 0, "%#02x is not defined", b[0])
	}
	multiplicityAt := 2 + pointCodeOctets(v)
	need := multiplicityAt + 1
	if m.Type == SSC {
		need++
	}
	if len(b) < need {
		return Management{}, malformed(m.Type.String(), len(b), "it has %d octets in place of %d", len(b), need)
	}
	m.SSN, m.PC, m.Multiplicity = SSN(b[1]), readPointCode(b[2:], v), b[multiplicityAt]
	if m.Type == SSC {
		m.Congestion = b[need-1]
	}
	return m, nil
}

// Append writes m after dst.
func (m Management) Append(dst []byte, v mtp.Variant) ([]byte, error) {
	out, err := appendPointCode(append(dst, byte(m.Type), byte(m.SSN)), m.PC, v)
	if err != nil {
		return dst, fmt.Errorf("SCCP: %v: %w", m.Type, err)
	}
	out = append(out, m.Multiplicity)
	if m.Type == SSC {
		out = append(out, m.Congestion)
	}
	return out, nil
}

// Transfer returns m in a UDT from the SCCP management at one ITU point code to that at another.
func (m Management) Transfer(from, to mtp.PointCode, ni mtp.Network) (mtp.Message, error) {
	return m.TransferIn(mtp.ITU, from, to, ni)
}

// TransferIn is Transfer in a network of any variant.
func (m Management) TransferIn(v mtp.Variant, from, to mtp.PointCode, ni mtp.Network) (mtp.Message, error) {
	data, err := m.Append(nil, v)
	if err != nil {
		return mtp.Message{}, err
	}
	udt := Message{
		Type: UDT, Data: data,
		Called:  Address{RouteOnSSN: true, HasPC: true, PC: to, SSN: SSNManagement}.In(v),
		Calling: Address{RouteOnSSN: true, HasPC: true, PC: from, SSN: SSNManagement}.In(v),
	}
	data, err = udt.Append(nil, v)
	return mtp.Message{OPC: from, DPC: to, SI: mtp.ServiceSCCP, NI: ni, Variant: v, Data: data}, err
}
