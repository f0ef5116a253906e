package smpp

import (
	"bytes"
	"fmt"

	"coresim/internal/kernel/tree"
	"coresim/internal/stack/framed"
)

const passwordField = "password"

// Fault says why a PDU cannot be read, and how that is answered.
type Fault struct {
	framed.Fault
	Status Status
	Header bool // the fault is in the header, and so is answered by generic_nack (4.3)
}

// Decode reads one PDU, which shares memory with b. After a fault it has the fields before that.
func Decode(b []byte) (*PDU, *Fault) {
	r := reader{bytes: b}
	return r.pdu(), r.fault
}

// reader reads nothing more after its first fault.
type reader struct {
	bytes []byte
	at    int
	fault *Fault
	shown *tree.Node // if not nil, gets each field
}

func (r *reader) failf(field string, status Status, format string, args ...any) {
	if r.fault == nil {
		r.fault = &Fault{framed.Fault{Field: field, Offset: r.at, Reason: fmt.Sprintf(format, args...)}, status, false}
	}
}

// take returns the next octets, which show turns into a field; or nil after a fault.
func (r *reader) take(field string, n int, status Status, show func([]byte) *tree.Node) []byte {
	if left := len(r.bytes) - r.at; n > left {
		r.failf(field, status, "it needs %s, and the PDU has %d more", tree.Count(n, "octet"), left)
	}
	if r.fault != nil {
		return nil
	}
	value := r.bytes[r.at : r.at+n : r.at+n]
	if r.shown != nil {
		r.shown.Add(show(value).Named(field).At(r.at, n))
	}
	r.at += n
	return value
}

func showInt(b []byte) *tree.Node { return tree.NewInt("", bigEndian(b)) }
func showHex(b []byte) *tree.Node { return tree.NewHex("", b) }

func showText(b []byte) *tree.Node {
	return tree.NewString("", latin1(bytes.TrimSuffix(b, []byte{0})))
}

func showName[T interface {
	~uint8 | ~uint32
	fmt.Stringer
}](b []byte) *tree.Node {
	return tree.NewStringer("", T(bigEndian(b)))
}

func (r *reader) pdu() *PDU {
	word := func(field string, show func([]byte) *tree.Node) uint32 {
		return bigEndian(r.take(field, 4, InvalidCommandLength, show))
	}
	stated := word("command_length", showInt)
	p := &PDU{Command: Command(word("command_id", showName[Command]))}
	p.Status, p.Sequence = Status(word("command_status", showName[Status])), word("sequence_number", showInt)
	switch _, err := length(r.bytes); {
	case err != nil:
		r.fault = &Fault{framed.Fault{Field: "command_length", Reason: err.Error()}, InvalidCommandLength, true}
	case int(stated) != len(r.bytes) || r.fault != nil:
		r.fault = &Fault{framed.Fault{Field: "command_length", Reason: fmt.Sprintf("it is %d, and the PDU has %s", stated, tree.Count(len(r.bytes), "octet"))}, InvalidCommandLength, true}
	case !p.Command.known():
		r.fault = &Fault{framed.Fault{Field: "command_id", Offset: 4, Reason: "SMPP 3.4 has no such command"}, InvalidCommand, true}
	case len(r.bytes) > headerLength || !p.Command.IsResponse(): // a response may do without its body
		p.body(r)
		for r.fault == nil && r.at < len(r.bytes) {
			r.option(p)
		}
	}
	return p
}

func (r *reader) octet(name string, value *uint8) {
	show := showInt
	if name == "message_state" {
		show = showName[State]
	}
	*value = uint8(bigEndian(r.take(name, 1, InvalidCommandLength, show)))
}

func (r *reader) text(name string, value *string, longest int, invalid Status) {
	end, show := bytes.IndexByte(r.bytes[r.at:], 0), showText
	switch {
	case end < 0:
		r.failf(name, InvalidCommandLength, "the PDU ends before the zero that closes it")
	case end >= longest:
		r.failf(name, invalid, "it has more than %s", tree.Count(longest-1, "character"))
	case name == passwordField:
		show = func([]byte) *tree.Node { return tree.NewString("", framed.Hidden) }
	}
	if b := r.take(name, end+1, invalid, show); b != nil {
		*value = string(b[:end])
	}
}

func (r *reader) shortMessage(value *[]byte) {
	var n uint8
	if r.octet("sm_length", &n); n > MaxShortMessage {
		r.failf("short_message", InvalidMessageLength, "it has more than %d octets", MaxShortMessage)
	}
	*value = r.take("short_message", int(n), InvalidMessageLength, showHex)
}

func (r *reader) option(p *PDU) {
	const header = 4
	rest := r.bytes[r.at:]
	if len(rest) < header {
		r.failf("optional parameter", InvalidOptionStream, "the PDU ends within its tag and length")
		return
	}
	tag, size, show := Tag(bigEndian(rest[:2])), int(bigEndian(rest[2:header])), showHex
	switch fixed := tags[tag].size; {
	case fixed != 0 && size != fixed && header+size <= len(rest):
		r.failf(tag.String(), InvalidOptionLength, "it has %s, and must have %d", tree.Count(size, "octet"), fixed)
	case tag == TagMessageState:
		show = showName[State]
	case tag == TagReceiptedMessageID:
		show = showText
	case fixed != 0:
		show = showInt
	}
	if b := r.take(tag.String(), header+size, InvalidOptionStream, func(b []byte) *tree.Node { return show(b[header:]) }); b != nil {
		p.Options = append(p.Options, Option{tag, b[header:]})
	}
}
