package network

import (
	"bytes"
	"fmt"
	"slices"
	"time"

	"coresim/internal/element"
	"coresim/internal/kernel/event"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

// expose lets the faults see a message that has found its way. Only one strikes it: a cut, or else the oldest.
func (f *fabric) expose(from *point, via []*point, to *point, m mtp.Message, asked mtp.PointCode) {
	p := f.gather(from, via, to, m)
	if p == nil {
		return
	}
	for _, x := range f.faults.live {
		if x.Kind == FaultCut && x.selects(p) {
			x.hits, f.struck = x.hits+1, f.struck+1
			f.drops[DropUnreachable]++
			f.Events.Notef(from.node.Name, event.NoRoute, "%s cannot be reached: the link %v is cut", to.node.Name, x.Way)
			f.giveBack(from, asked, p.segments[0], sccp.CauseMTPFailure)
			return
		}
	}
	for _, x := range f.faults.live {
		switch {
		case x.Kind == FaultCut || !x.selects(p):
		case x.held != nil:
			f.pass(p)
			f.letGo(x)
			return
		case f.chooses(x):
			f.strike(x, p)
			return
		}
	}
	f.pass(p)
}

// chooses applies a fault's extents to a message that it selects.
func (f *fabric) chooses(x *fault) bool {
	x.seen++
	return x.seen > x.Skip && f.faults.held < maxHeld && (x.Share == 0 || f.Loop.Rand().Float64() < x.Share)
}

func (f *fabric) strike(x *fault, p *parcel) {
	x.hits, f.struck = x.hits+1, f.struck+1
	note := func(format string, args ...any) {
		if f.Events.On() {
			f.Events.Notef(p.from.node.Name, event.Fault, "fault %d %s", x.id, fmt.Sprintf(format, args...))
		}
	}
	switch x.Kind {
	case FaultDrop:
		f.lose(p, fmt.Sprintf("dropped by fault %d", x.id))
	case FaultDelay:
		delay := x.Delay + time.Duration(f.Loop.Rand().Int64N(int64(x.Jitter)+1))
		note("delays %v by %v", p, delay.Round(time.Millisecond))
		f.hold(p, delay)
	case FaultDuplicate:
		note("duplicates %v", p)
		f.pass(p)
		f.hold(p, x.Delay)
	case FaultReorder:
		note("holds %v back, for the next to overtake", p)
		x.held = p
		f.scope.Start(&p.timer, x.Delay, func() { f.letGo(x) })
	case FaultCorrupt:
		note("corrupts %v: %s", p, f.corrupt(p))
		f.pass(p)
	case FaultError:
		f.answerWithError(x, p)
	}
	if x.hits == x.Count {
		f.spend(x)
	}
}

func (f *fabric) lose(p *parcel, why string) {
	for _, m := range p.segments {
		f.emit(p.from, p.via, p.to, m, why)
	}
}

func (f *fabric) hold(p *parcel, delay time.Duration) {
	f.faults.held++
	f.scope.Start(&p.timer, delay, func() {
		f.faults.held--
		f.pass(p)
	})
}

// letGo passes on what a reorder holds.
func (f *fabric) letGo(x *fault) {
	p := x.held
	if p == nil {
		return
	}
	if x.held = nil; x.spent {
		f.retire(x)
	}
	f.scope.Start(&p.timer, 0, func() { f.pass(p) }) // not now: its receiver may be in the middle of sending
}

// corrupt changes one octet of what SCCP carries, so that the message still arrives, and says which.
func (f *fabric) corrupt(p *parcel) string {
	random := f.Loop.Rand()
	m := &p.segments[random.IntN(len(p.segments))]
	start, length := 0, len(m.Data)
	if parsed, err := sccp.Parse(m.Data, mtp.ITU); err == nil && len(parsed.Data) > 0 {
		start, length = bytes.LastIndex(m.Data, parsed.Data), len(parsed.Data)
	}
	if length == 0 {
		return "it is empty"
	}
	at := start + random.IntN(length)
	was := m.Data[at]
	m.Data = bytes.Clone(m.Data)
	m.Data[at] ^= byte(1 + random.IntN(255))
	return fmt.Sprintf("octet %d of its SCCP goes from %02x to %02x", at, was, m.Data[at])
}

// answerWithError answers a parcel's invokes as its receiver might have, which never sees them. A Begin is
// ended so. A dialogue under way goes on, and its receiver gets the rest of the message.
func (f *fabric) answerWithError(x *fault, p *parcel) {
	f.lose(p, fmt.Sprintf("fault %d answers it with %v", x.id, x.Error))
	asked := &p.tcap
	answer := tcap.Message{Type: tcap.Continue, OTID: asked.DTID, DTID: asked.OTID}
	version := gsmmap.NewestVersion
	if context, named := gsmmap.ContextFromOID(asked.Dialogue.Context); named && context.Version != 0 {
		version = context.Version
	}
	switch {
	case asked.Type == tcap.Begin && asked.Dialogue.PDU == tcap.NoDialogue:
		answer.Type, version = tcap.End, 1
	case asked.Type == tcap.Begin:
		answer.Type = tcap.End
		answer.Dialogue = tcap.DialoguePortion{PDU: tcap.DialogueResponse, Version: tcap.Version1, Context: asked.Dialogue.Context}
	}
	for _, c := range asked.Components {
		if x.isInvoke(c) {
			answer.Components = append(answer.Components, dialogue.ErrorComponent(c.InvokeID, x.Error, version))
		}
	}
	rest := *asked
	rest.Components = slices.DeleteFunc(slices.Clone(rest.Components), x.isInvoke)
	if asked.Type == tcap.Continue && (len(rest.Components) > 0 || rest.Dialogue.PDU != tcap.NoDialogue) {
		f.forge(p.from, p.via, p.to, p.segments[0], p.head.Called, p.head.Calling, &rest)
	}
	calling := p.head.Called
	if p.to.node.GT != "" {
		calling = element.AddressOf(p.to.node)
	}
	back, label := slices.Clone(p.via), p.segments[0]
	slices.Reverse(back)
	label.OPC, label.DPC = label.DPC, p.from.node.PC
	f.scope.After(time.Duration(len(back)+1)*f.delay, func() { f.forge(p.to, back, p.from, label, p.head.Calling, calling, &answer) })
}

// forge delivers a message that nobody sent, with the routing label of another.
func (f *fabric) forge(from *point, via []*point, to *point, m mtp.Message, called, calling sccp.Address, content *tcap.Message) {
	data, err := content.Append(nil)
	if err == nil {
		m.Data, err = (&sccp.Message{Type: sccp.UDT, Called: called, Calling: calling, Data: data}).Append(nil, mtp.ITU)
	}
	if err != nil {
		f.Events.Notef(from.node.Name, event.Drop, "a fault could not make its message for %s: %v", to.node.Name, err)
		return
	}
	f.arriveAt(from, via, to, m, m.DPC)
}
