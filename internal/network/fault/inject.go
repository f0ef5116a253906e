package fault

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"time"

	"coresim/internal/element"
	"coresim/internal/kernel/event"
	"coresim/internal/network/fabric"
	"coresim/stack/dialogue"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

// Intercept lets the faults see a message that has found its way. Only one acts on it: a cut, or else the oldest.
func (in *Injector) Intercept(path fabric.Path, m mtp.Message) {
	p := in.reassemble(path, m)
	if p == nil {
		return
	}
	for _, x := range in.live {
		if x.Kind == Cut && x.selects(p) {
			x.hits, in.hits = x.hits+1, in.hits+1
			in.fabric.Events.Notef(p.From.Node.Name, event.NoRoute, "%s cannot be reached%s", p.To.Node.Name, x.tell(": the link %v is cut", x.Hop))
			path.Return(p.segments[0])
			return
		}
	}
	for _, x := range in.live {
		switch {
		case x.Kind == Cut || !x.selects(p):
		case x.held != nil:
			p.pass()
			in.release(x)
			return
		case in.isDue(x):
			in.apply(x, p)
			return
		}
	}
	p.pass()
}

// isDue applies a fault's extents to a message that it selects.
func (in *Injector) isDue(x *fault) bool {
	x.seen++
	return x.seen > x.Skip && in.held < maxHeld && (x.Share == 0 || in.fabric.Loop.Rand().Float64() < x.Share)
}

func (in *Injector) apply(x *fault, p *message) {
	x.hits, in.hits = x.hits+1, in.hits+1
	note := func(format string, args ...any) {
		if in.fabric.Events.On() && !x.Hidden {
			in.fabric.Events.Notef(p.From.Node.Name, event.Fault, "fault %d %s", x.id, fmt.Sprintf(format, args...))
		}
	}
	switch x.Kind {
	case Drop:
		p.lose(x.tell("dropped by fault %d", x.id))
	case Delay:
		delay := in.delayOf(x)
		note("delays %v by %v", p, delay.Round(time.Millisecond))
		in.hold(p, delay)
	case Duplicate:
		note("duplicates %v", p)
		p.pass()
		in.hold(p, x.Delay)
	case Reorder:
		note("holds %v back, for the next to overtake", p)
		x.held = p
		in.scope.Start(&p.timer, x.Delay, func() { in.release(x) })
	case Corrupt:
		note("corrupts %v: %s", p, in.corrupt(p))
		p.pass()
	case Error:
		in.answerWithError(x, p)
	}
	if x.hits == x.Count {
		in.expire(x)
	}
}

func (in *Injector) delayOf(x *fault) time.Duration {
	return x.Delay + time.Duration(in.fabric.Loop.Rand().Int64N(int64(x.Jitter)+1))
}

// tell returns words about the fault, or none if it is hidden.
func (x *fault) tell(format string, args ...any) string {
	if x.Hidden {
		return ""
	}
	return fmt.Sprintf(format, args...)
}

func (p *message) lose(why string) {
	for _, m := range p.segments {
		p.Lose(m, why)
	}
}

func (in *Injector) hold(p *message, delay time.Duration) {
	in.held++
	in.scope.Start(&p.timer, delay, func() {
		in.held--
		p.pass()
	})
}

// release passes on what a reorder holds.
func (in *Injector) release(x *fault) {
	p := x.held
	if p == nil {
		return
	}
	if x.held = nil; x.spent {
		in.retire(x)
	}
	in.scope.Start(&p.timer, 0, func() { p.pass() }) // not now: its receiver may be in the middle of sending
}

// corrupt changes one octet of ISUP or of what SCCP carries, so that the message still arrives, and says which.
func (in *Injector) corrupt(p *message) string {
	random := in.fabric.Loop.Rand()
	m := &p.segments[random.IntN(len(p.segments))]
	start, length := 0, len(m.Data)
	if parsed, err := sccp.Parse(m.Data, m.Variant); err == nil && len(parsed.Data) > 0 && m.SI == mtp.ServiceSCCP {
		start, length = bytes.LastIndex(m.Data, parsed.Data), len(parsed.Data)
	}
	if length == 0 {
		return "it is empty"
	}
	at := start + random.IntN(length)
	was := m.Data[at]
	m.Data = bytes.Clone(m.Data)
	m.Data[at] ^= byte(1 + random.IntN(255))
	return fmt.Sprintf("octet %d of its %s goes from %02x to %02x", at, strings.ToUpper(string(event.UserPart(m.SI))), was, m.Data[at])
}

// answerWithError answers a message's invokes as its receiver might have, which never sees them. A Begin is
// ended so. A dialogue under way goes on, and its receiver gets the rest of the message.
func (in *Injector) answerWithError(x *fault, p *message) {
	p.lose(x.tell("fault %d answers it with %v", x.id, x.Error))
	asked, isInvoke := &p.tcap, x.invokesIn(p)
	code, _ := x.errorIn(p)
	answer := tcap.Message{Type: tcap.Continue, OTID: asked.DTID, DTID: asked.OTID}
	switch {
	case asked.Type == tcap.Begin && asked.Dialogue.PDU == tcap.NoDialogue:
		answer.Type = tcap.End
	case asked.Type == tcap.Begin:
		answer.Type = tcap.End
		answer.Dialogue = tcap.DialoguePortion{PDU: tcap.DialogueResponse, Version: tcap.Version1, Context: asked.Dialogue.Context}
	}
	for _, c := range asked.Components {
		if isInvoke(c) {
			answer.Components = append(answer.Components, dialogue.ErrorComponent(c.InvokeID, code, p.context.Version))
		}
	}
	rest := *asked
	rest.Components = slices.DeleteFunc(slices.Clone(rest.Components), isInvoke)
	if asked.Type == tcap.Continue && (len(rest.Components) > 0 || rest.Dialogue.PDU != tcap.NoDialogue) {
		in.forge(p.Path, p.segments[0], p.head.Called, p.head.Calling, &rest)
	}
	calling := p.head.Called
	if p.To.Node.GT != "" {
		calling = element.AddressOf(p.To.Node)
	}
	label := p.segments[0]
	label.OPC, label.DPC = label.DPC, p.From.Node.PC
	in.scope.After(p.Delay(), func() { in.forge(p.Reverse(), label, p.head.Calling, calling, &answer) })
}

// forge delivers a message that nobody sent, with the routing label of another.
func (in *Injector) forge(path fabric.Path, m mtp.Message, called, calling sccp.Address, content *tcap.Message) {
	data, err := content.Append(nil)
	if err == nil {
		m.Data, err = (&sccp.Message{Type: sccp.UDT, Called: called.In(m.Variant), Calling: calling.In(m.Variant), Data: data}).Append(nil, m.Variant)
	}
	if err != nil {
		in.fabric.Events.Notef(path.From.Node.Name, event.Drop, "a fault could not make its message for %s: %v", path.To.Node.Name, err)
		return
	}
	path.Deliver(m)
}
