package network

import (
	"cmp"
	"slices"
	"time"

	"coresim/internal/kernel/sim"
	"coresim/stack/gsmmap"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
	"coresim/topology"
)

// segmentWait is how long a message's first segments are held for its last.
const segmentWait = time.Second

// parcel is a message that has found its way, as faults see it: whole, with all of its segments.
type parcel struct {
	from, to *point
	via      []*point
	segments []mtp.Message
	timer    sim.Timer

	head   sccp.Message // of the first segment
	data   []byte
	tcap   tcap.Message // zero if the data is something else
	answer []gsmmap.OpCode
}

// segmented names a message whose segments are being gathered.
type segmented struct {
	from, to  *point
	reference sccp.Reference
}

// invocation names an invoke that awaits its answer.
type invocation struct {
	invoker     mtp.PointCode
	transaction tcap.TransactionID
	id          tcap.InvokeID
}

// gather returns the parcel that a message completes, if it does.
func (f *fabric) gather(from *point, via []*point, to *point, m mtp.Message) *parcel {
	head, _ := sccp.Parse(m.Data, mtp.ITU) // what is not SCCP has no data, and fits no operation
	key, partial := segmented{from, to, head.Segmentation.Reference}, f.faults.partial
	p := partial[key]
	if p == nil || head.Segmentation.First || !head.Has(sccp.ParamSegmentation) {
		p = &parcel{from: from, to: to, via: append([]*point(nil), via...), head: head}
	}
	p.segments, p.data = append(p.segments, m), append(p.data, head.Data...)
	if head.Segmentation.Remaining > 0 && len(p.segments) < 16 && len(partial) < maxHeld {
		partial[key] = p
		f.scope.Start(&p.timer, segmentWait, func() { f.ungather(key, p); f.pass(p) })
		return nil
	}
	f.ungather(key, p)
	if p.head.Type.IsService() || tcap.Decode(p.data, &p.tcap) != nil {
		p.tcap = tcap.Message{}
	}
	f.pairUp(p)
	return p
}

func (f *fabric) ungather(key segmented, p *parcel) {
	if p.timer.Stop(); f.faults.partial[key] == p {
		delete(f.faults.partial, key)
	}
}

// pairUp remembers a parcel's invokes, and finds those that it answers: most answers do not name them.
func (f *fabric) pairUp(p *parcel) {
	for _, c := range p.tcap.Components {
		if c.Type == tcap.Invoke {
			f.faults.invokes.Put(invocation{p.from.node.PC, p.tcap.OTID, c.InvokeID}, gsmmap.OpCode(c.Code.Local), 1)
			continue
		}
		op, known := f.faults.invokes.Get(invocation{p.to.node.PC, p.tcap.DTID, c.InvokeID})
		if !known && c.Type != tcap.ReturnError {
			op = gsmmap.OpCode(c.Code.Local)
		}
		p.answer = append(p.answer, op)
	}
}

// pass sends a parcel on to its receiver.
func (f *fabric) pass(p *parcel) {
	for _, m := range p.segments {
		f.arriveAt(p.from, p.via, p.to, m, m.DPC)
	}
}

// passes reports whether the parcel starts at a node, ends there or is relayed by it.
func (p *parcel) passes(n *topology.Node) bool {
	is := func(at *point) bool { return at.node.PC == n.PC }
	return is(p.from) || is(p.to) || slices.ContainsFunc(p.via, is)
}

func (p *parcel) takes(w *Way) bool {
	if w.Link == nil {
		return p.passes(w.Ends[0]) && (p.passes(w.Ends[1]) || w.Ends[1] == w.Ends[0].PLMN.STP)
	}
	return p.from.link != nil && p.from.link.spec == w.Link || p.to.link != nil && p.to.link.spec == w.Link
}

func (x *fault) selects(p *parcel) bool {
	if x.From != nil && x.From.PC != p.from.node.PC || x.To != nil && x.To.PC != p.to.node.PC ||
		x.Node != nil && !p.passes(x.Node) || x.Way != nil && !p.takes(x.Way) {
		return false
	}
	invokes, answers := slices.ContainsFunc(p.tcap.Components, x.isInvoke), slices.ContainsFunc(p.answer, x.isOperation)
	switch x.Part {
	case Invokes:
		return invokes && (x.Kind != FaultError || p.tcap.OTID.Len > 0)
	case Answers:
		return answers
	}
	return (x.Part == AnyPart || string(x.Part) == p.tcap.Type.String()) && (x.Operation == nil || invokes || answers)
}

func (x *fault) isInvoke(c tcap.Component) bool {
	return c.Type == tcap.Invoke && x.isOperation(gsmmap.OpCode(c.Code.Local))
}

func (x *fault) isOperation(code gsmmap.OpCode) bool {
	return x.Operation == nil || x.Operation.Code() == code
}

// String says what the parcel holds, and between whom.
func (p *parcel) String() string {
	name := func(code gsmmap.OpCode) string {
		if op := cmp.Or(gsmmap.OperationByCode(code, gsmmap.NewestVersion), gsmmap.OperationByCode(code, 1)); op != nil {
			return op.Name()
		}
		return "an operation"
	}
	what := "a message"
	if i := slices.IndexFunc(p.tcap.Components, func(c tcap.Component) bool { return c.Type == tcap.Invoke }); i >= 0 {
		what = name(gsmmap.OpCode(p.tcap.Components[i].Code.Local))
	} else if len(p.answer) > 0 {
		what = "the answer to " + name(p.answer[0])
	}
	return what + " from " + p.from.node.Name + " to " + p.to.node.Name
}
