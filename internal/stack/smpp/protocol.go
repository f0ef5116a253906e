package smpp

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"coresim/internal/kernel/tree"
	"coresim/internal/stack/framed"
)

// Protocol is SMPP for the capture, the decoder, expectations and faults.
var Protocol = &framed.Protocol{
	Name: "smpp", Length: length, CouldStart: couldStart, Read: read, Refuse: refuse, Outline: sync.OnceValue(outline),
	Operations: slices.Sorted(maps.Values(commandNames)), AnswerSuffix: responseSuffix, Errors: errorNames(),
}

func errorNames() []string {
	names := []string{SystemError.String()}
	for _, status := range slices.Sorted(maps.Keys(statusNames)) {
		if status != OK && status != SystemError {
			names = append(names, status.String())
		}
	}
	return names
}

func couldStart(b []byte) bool {
	const highestStatus = 0x4ff // of those for vendors
	header := [12]byte{3: headerLength, 7: byte(SubmitSM)}
	copy(header[:], b)
	_, err := length(header[:])
	command, status := Command(bigEndian(header[4:8])), bigEndian(header[8:])
	return err == nil && (len(b) < 8 || command.known()) && (status == 0 || command.IsResponse() && status <= highestStatus)
}

func read(b []byte) framed.Reading {
	r := reader{bytes: b, shown: tree.NewMap("")}
	p := r.pdu()
	reading := framed.Reading{
		Title: p.Command.String(), Operation: p.Command.Request().String(), Answer: p.Command.IsResponse(), Sequence: int(p.Sequence),
		Upkeep: p.Command.Request() == EnquireLink, Fields: r.shown,
	}
	if reading.Answer && p.Status != OK {
		reading.Error = p.Status.String()
	}
	if r.fault != nil {
		reading.Fault = &r.fault.Fault
		if rest := b[r.at:]; len(rest) > 0 {
			unread := tree.NewHex("unread", rest).At(r.at, len(rest))
			if r.fault.Header || p.Command.IsBind() || p.Command == Outbind {
				unread.Text = framed.Hidden // it may hold a password
			}
			r.shown.Add(unread)
		}
		return reading
	}
	reading.Gist = p.describe(r.shown)
	return reading
}

// describe adds what the user data means to the fields, and returns the gist of the PDU.
func (p *PDU) describe(shown *tree.Node) string {
	switch p.Command {
	case SubmitSM, DeliverSM, DataSM, SubmitMulti:
	case QuerySM.Response():
		return strings.TrimSpace(p.MessageID + " " + stateNames[p.State][0])
	default:
		return cmp.Or(p.SystemID, p.MessageID)
	}
	gist := strings.TrimSpace(p.Source.Digits + " to " + p.Destination.Digits)
	data, status := p.userData()
	if part, ok := data.Part(); ok {
		gist += fmt.Sprintf(", part %d of %d", part.Number, part.Total)
	}
	text, isText := data.Text()
	isReceipt := p.Class&TypeMask == TypeReceipt
	if isReceipt && !isText { // some centres call it binary
		text, isText = latin1(data.Payload), true
	}
	if status != OK || !isText {
		return gist
	}
	at := cmp.Or(shown.Get(TagPayload.String()), shown.Get("short_message"), shown)
	shown.Add(tree.NewString("text", text).At(at.Offset, at.Length))
	if _, state, found := strings.Cut(text, " stat:"); found && isReceipt {
		id, _, _ := strings.Cut(text, " ")
		state, _, _ = strings.Cut(state, " ")
		return fmt.Sprintf("receipt, %.30s stat:%.10s", id, state)
	}
	return fmt.Sprintf("%s: %.40q", gist, text)
}

func refuse(request []byte, failure string) []byte {
	p, _ := Decode(request)
	for status := range statusNames {
		if status.String() == failure && !p.Command.IsResponse() {
			return p.Answer(status).Encode()
		}
	}
	return nil
}

func outline() *tree.Node {
	names := map[string]bool{"text": true}
	for request := range commandNames {
		for _, command := range []Command{request, request.Response()} {
			read((&PDU{Command: command}).Encode()).Fields.Walk(func(n *tree.Node) { names[n.Name] = true })
		}
	}
	for _, tag := range tags {
		names[tag.name] = true
	}
	fields := tree.NewMap("")
	for _, name := range slices.Sorted(maps.Keys(names))[1:] { // the first is that of the whole
		fields.Add(tree.NewString(name, "x"))
	}
	return fields
}
