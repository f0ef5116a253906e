package bssap

import (
	"fmt"

	"coresim/internal/kernel/tree"
)

// The messages of the short message control protocol (TS 24.011, 8.1.3).
const (
	cpData  = 0x01
	cpAck   = 0x04
	cpError = 0x10
)

// CPData carries a message of the relay protocol (TS 24.011, 7.2.1).
type CPData struct {
	Transaction Transaction
	Relay       Relay
}

func (*CPData) name() string { return "CP-DATA" }
func (*CPData) link() byte   { return linkSMS }

func (m *CPData) append(b []byte) ([]byte, error) {
	if m.Relay == nil {
		return nil, fmt.Errorf("the relay message is %w", errMissing)
	}
	relay, err := m.Relay.octets()
	if err != nil {
		return nil, err
	}
	if b, err = m.Transaction.append(b, protocolSMS, cpData); err != nil {
		return nil, err
	}
	return appendSized(b, "relay", relay)
}

func (m *CPData) describe(n *tree.Node, p Payloads) {
	m.Transaction.describe(n)
	n.Add(m.Relay.relayNode(p))
}

// CPAck acknowledges a CPData (TS 24.011, 7.2.2).
type CPAck struct {
	Transaction Transaction
}

func (*CPAck) name() string                        { return "CP-ACK" }
func (*CPAck) link() byte                          { return linkSMS }
func (m *CPAck) append(b []byte) ([]byte, error)   { return m.Transaction.append(b, protocolSMS, cpAck) }
func (m *CPAck) describe(n *tree.Node, _ Payloads) { m.Transaction.describe(n) }
