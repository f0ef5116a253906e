package bssap

import (
	"coresim/internal/kernel/tree"
	"coresim/stack/internal/enum"
)

// LocationType is what a request is for (TS 49.031, 10.18). The zero value asks for the current position.
type LocationType struct {
	Information LocationInformation
	// Method is for assistance data and keys: 1 is assisted E-OTD, 2 phone-based E-OTD, 3 assisted GPS.
	Method uint8
}

func (t LocationType) octets() ([]byte, error) {
	if t.Method == 0 {
		return []byte{byte(t.Information)}, nil
	}
	return []byte{byte(t.Information), t.Method}, nil
}

func (t *LocationType) parse(b []byte) error {
	if len(b) > 1 {
		t.Method = b[1]
	}
	return parseOctet(&t.Information, b)
}

func (t LocationType) node(Payloads) *tree.Node {
	if t.Method == 0 {
		return tree.NewStringer("", t.Information)
	}
	return tree.NewMap("", tree.NewStringer("information", t.Information), tree.NewInt("method", t.Method))
}

// Accuracy is a wish for accuracy, as an uncertainty code of TS 23.032.
type Accuracy struct {
	Given bool
	Code  uint8 // 0 to 127
}

const accuracyGiven = 0x80

func (a Accuracy) octet() byte { return enum.Flag(a.Given, accuracyGiven|a.Code) }

func accuracyOf(b byte) Accuracy {
	if b&accuracyGiven == 0 {
		return Accuracy{}
	}
	return Accuracy{true, b &^ accuracyGiven}
}

func (a Accuracy) node(name string) *tree.Node {
	if !a.Given {
		return nil
	}
	return tree.NewInt(name, a.Code).Noted("uncertainty code")
}

// QoS is the quality of service that a client asks for (TS 49.031, 10.16).
type QoS struct {
	Horizontal, Vertical Accuracy
	ResponseTime         ResponseTime
	Altitude, Velocity   bool // these are wanted too
}

const (
	qosAltitude = 0x01
	qosVelocity = 0x02
)

func (q QoS) octets() ([]byte, error) {
	if q.Horizontal.Code > 127 || q.Vertical.Code > 127 || q.ResponseTime > 3 {
		return nil, invalid("an accuracy code is above 127, or the response time above 3")
	}
	return []byte{
		enum.Flag(q.Altitude, qosAltitude) | enum.Flag(q.Velocity, qosVelocity),
		q.Horizontal.octet(), q.Vertical.octet(), byte(q.ResponseTime) << 6,
	}, nil
}

func (q *QoS) parse(b []byte) error {
	if err := atLeast(b, 4); err != nil {
		return err
	}
	*q = QoS{accuracyOf(b[1]), accuracyOf(b[2]), ResponseTime(b[3] >> 6), b[0]&qosAltitude != 0, b[0]&qosVelocity != 0}
	return nil
}

func (q QoS) node(Payloads) *tree.Node {
	return tree.NewMap("", q.Horizontal.node("horizontal"), q.Vertical.node("vertical"), tree.NewStringer("responseTime", q.ResponseTime),
		tree.NewBool("altitude", q.Altitude), tree.NewBool("velocity", q.Velocity))
}

// Estimate is a shape of TS 23.032 in its octets (TS 49.031, 10.9).
type Estimate []byte

func (e Estimate) octets() ([]byte, error) { return e, atLeast(e, 1) }

func (e *Estimate) parse(b []byte) error {
	*e = b
	return atLeast(b, 1)
}

func (e Estimate) node(p Payloads) *tree.Node {
	if p.Shape == nil {
		return tree.NewHex("", e)
	}
	return orHex(p.Shape(e), e)
}

// Attempt is a method that was tried, and what came of it.
type Attempt struct {
	Method Method
	Usage  Usage
}

// Positioning lists the methods that were tried (TS 49.031, 10.20).
type Positioning []Attempt

// byUsage is the one discriminator of positioning data that is defined.
const byUsage = 0

func (p Positioning) octets() ([]byte, error) {
	b := []byte{byUsage}
	for _, a := range p {
		if a.Method > 31 || a.Usage > 7 {
			return nil, invalid("method %v is above 31, or usage %v above 7", a.Method, a.Usage)
		}
		b = append(b, byte(a.Method)<<3|byte(a.Usage))
	}
	return b, nil
}

func (p *Positioning) parse(b []byte) error {
	if len(b) == 0 || b[0]&0x0f != byUsage {
		return invalid("it does not list methods by usage")
	}
	for _, octet := range b[1:] {
		*p = append(*p, Attempt{Method(octet >> 3), Usage(octet & 7)})
	}
	return nil
}

func (p Positioning) node(Payloads) *tree.Node {
	list := tree.NewList("")
	for _, a := range p {
		list.Add(tree.NewMap("", tree.NewStringer("method", a.Method), tree.NewStringer("usage", a.Usage)))
	}
	return list
}

// LCSCause is why positioning failed or was given up (TS 49.031, 10.13).
type LCSCause struct {
	Value      LCSCauseValue
	Diagnostic Diagnostic // with LCSMethodFailure only
}

func (c LCSCause) octets() ([]byte, error) {
	if c.Value == LCSMethodFailure {
		return []byte{byte(c.Value), byte(c.Diagnostic)}, nil
	}
	return []byte{byte(c.Value)}, nil
}

func (c *LCSCause) parse(b []byte) error {
	err := parseOctet(&c.Value, b)
	if c.Value == LCSMethodFailure {
		// Without a diagnostic, the one that says least.
		if c.Diagnostic = DiagnosticNotCompleted; len(b) > 1 {
			c.Diagnostic = Diagnostic(b[1])
		}
	}
	return err
}

func (c LCSCause) node(Payloads) *tree.Node {
	n := tree.NewMap("", tree.NewStringer("value", c.Value))
	n.Children[0].Principal = true
	if c.Value == LCSMethodFailure {
		n.Add(tree.NewStringer("diagnostic", c.Diagnostic))
	}
	return n
}
