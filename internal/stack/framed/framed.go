// Package framed describes a protocol whose messages follow one another on TCP, between a node and its clients.
//
// A protocol plugs in with these steps:
//
//  1. Its codec's package fills in a Protocol, package known lists that, and the capture writer is given its port.
//     The capture, decode, the ladder, the detail panel, flow expectations and faults then have it.
//  2. The node's keys include topology.listenerKeys, and topology.Node.ClientNames gives the names of its clients.
//  3. The node makes a tcpserver.Server and implements tcpserver.Owner. On the wall clock the network opens its
//     socket, holds its output for the state file, and publishes its metrics.
//  4. A command plays a client with tcpserver.Server.Dial, which needs no socket.
package framed

import (
	"fmt"
	"slices"
	"strings"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/tree"
)

// Protocol is what the rest of the program needs to know of one.
type Protocol struct {
	Name event.Protocol // in lower case; also its layer in decode

	// Length returns the length of the message that b starts with, or 0 if b is too short to tell. An error says
	// that the stream cannot be followed any further, as after a length that is out of bounds.
	Length func(b []byte) (int, error)
	// CouldStart reports whether b, as far as it goes, looks like the start of a message. It tells the protocol
	// from others in a capture or in hex, so it should be strict.
	CouldStart func(b []byte) bool
	// Read describes any bytes, as far as it can.
	Read func(b []byte) Reading

	// Operations and Errors are the names that a Reading may have. The first error is the one that says least.
	Operations, Errors []string
	// Users may write an operation's answer with one of the last two in place of the first. Any may be empty.
	RequestSuffix, AnswerSuffix, ErrorSuffix string
	// Outline has every field that a Reading may have. A null stands for what may have any fields.
	Outline func() *tree.Node
	// Refuse returns the answer to a request with one of Errors, or nil if it takes no answer.
	Refuse func(request []byte, failure string) []byte
}

// Title returns the protocol's name as people write it.
func (p *Protocol) Title() string { return strings.ToUpper(string(p.Name)) }

// Message returns the operation that a name stands for, as Operations spells it, or nothing; and whether the name
// is that of its answer.
func (p *Protocol) Message(name string) (operation string, isAnswer bool) {
	for _, operation := range p.Operations {
		stem := strings.TrimSuffix(operation, p.RequestSuffix)
		if isRequest := tree.SameKeyword(operation, name); isRequest || tree.SameKeyword(stem+p.AnswerSuffix, name) || p.IsError(operation, name) {
			return operation, !isRequest
		}
	}
	return "", false
}

// IsError reports whether a name is that of the message which refuses an operation.
func (p *Protocol) IsError(operation, name string) bool {
	return p.ErrorSuffix != "" && tree.SameKeyword(strings.TrimSuffix(operation, p.RequestSuffix)+p.ErrorSuffix, name)
}

// Failure returns a name of Errors as it is spelt there, or nothing.
func (p *Protocol) Failure(name string) string {
	if i := slices.IndexFunc(p.Errors, func(known string) bool { return tree.SameKeyword(known, name) }); i >= 0 {
		return p.Errors[i]
	}
	return ""
}

// Cut returns the whole messages that b starts with, and the rest. An error is that of Length.
func (p *Protocol) Cut(messages [][]byte, b []byte) (_ [][]byte, rest []byte, err error) {
	for {
		n, err := p.Length(b)
		if err != nil || n == 0 || n > len(b) {
			return messages, b, err
		}
		messages, b = append(messages, b[:n:n]), b[n:]
	}
}

// Reading is one message, for people and for expectations.
type Reading struct {
	Title     string // the message's own name, such as submit_sm_resp
	Operation string // that it asks for, or answers
	Answer    bool
	Error     string // of an answer that refuses
	Sequence  int    // pairs an answer with its request, if the protocol has such a number
	Upkeep    bool   // it only keeps the connection alive

	Gist         string // a few words on what it holds
	IMSI, MSISDN string // whom it is about
	// Fields are placed in the message's bytes. A secret's value is Hidden, and its bytes are then shown nowhere.
	Fields *tree.Node
	Fault  *Fault
}

// Hidden stands for the value of a secret.
const Hidden = "(hidden)"

// Fault says where and why a message cannot be read.
type Fault struct {
	Field  string
	Offset int
	Reason string
}

// Error implements error.
func (f *Fault) Error() string {
	return fmt.Sprintf("%s at offset %d: %s", f.Field, f.Offset, f.Reason)
}
