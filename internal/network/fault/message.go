package fault

import (
	"cmp"
	"slices"
	"time"

	"coresim/internal/kernel/sim"
	"coresim/internal/network/fabric"
	"coresim/internal/stack/bssmap"
	"coresim/internal/stack/catalogue"
	"coresim/internal/stack/isup"
	"coresim/internal/stack/mapcontext"
	"coresim/stack/gsmmap"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
	"coresim/topology"
)

// segmentWait is how long a message's first segments are held for its last.
const segmentWait = time.Second

// message is a message that has found its way, as faults see it: whole, with all of its segments.
type message struct {
	fabric.Path
	segments []mtp.Message
	timer    sim.Timer

	head    sccp.Message // of the first segment
	data    []byte
	tcap    tcap.Message // zero if the data is something else
	context gsmmap.Context
	answer  []gsmmap.OpCode
}

// segmented names a message whose segments are being gathered.
type segmented struct {
	from, to  *fabric.Point
	reference sccp.Reference
}

// transaction names one end of a dialogue.
type transaction struct {
	at mtp.PointCode
	id tcap.TransactionID
}

// invocation names an invoke that awaits its answer.
type invocation struct {
	invoker transaction
	id      tcap.InvokeID
}

// reassemble returns the message that a message completes, if it does.
func (in *Injector) reassemble(path fabric.Path, m mtp.Message) *message {
	var head sccp.Message // what is not SCCP has no data, and fits no operation
	if m.SI == mtp.ServiceSCCP {
		head, _ = sccp.Parse(m.Data, m.Variant)
	}
	key, partial := segmented{path.From, path.To, head.Segmentation.Reference}, in.partial
	p := partial[key]
	if p == nil || head.Segmentation.First || !head.Has(sccp.ParamSegmentation) {
		p = &message{Path: path, head: head}
	}
	p.segments, p.data = append(p.segments, m), append(p.data, head.Data...)
	if head.Segmentation.Remaining > 0 && len(p.segments) < 16 && len(partial) < maxHeld {
		partial[key] = p
		in.scope.Start(&p.timer, segmentWait, func() { in.endReassembly(key, p); p.pass() })
		return nil
	}
	in.endReassembly(key, p)
	if p.head.Type.IsService() || tcap.Decode(p.data, &p.tcap) != nil {
		p.tcap = tcap.Message{}
	}
	in.findContext(p)
	in.pairUp(p)
	return p
}

func (in *Injector) endReassembly(key segmented, p *message) {
	if p.timer.Stop(); in.partial[key] == p {
		delete(in.partial, key)
	}
}

// findContext remembers the context of a dialogue, which only its first messages name.
func (in *Injector) findContext(p *message) {
	switch context, named := gsmmap.ContextFromOID(p.tcap.Dialogue.Context); {
	case named:
		p.context = context
	case p.tcap.Type != tcap.Begin:
		p.context, _ = in.contexts.Get(p.receiver())
	case p.tcap.Dialogue.PDU == tcap.NoDialogue:
		p.context.Version = 1
	}
	if p.context == (gsmmap.Context{}) && (p.head.Called.SSN == sccp.SSNCAP || p.head.Calling.SSN == sccp.SSNCAP) {
		p.context.ID = mapcontext.CAPCall // the call began before there was a fault
	}
	if p.context.Version = cmp.Or(p.context.Version, gsmmap.NewestVersion); p.tcap.OTID.Len > 0 {
		in.contexts.Put(p.sender(), p.context, 1)
	}
}

func (p *message) sender() transaction   { return transaction{p.From.Node.PC, p.tcap.OTID} }
func (p *message) receiver() transaction { return transaction{p.To.Node.PC, p.tcap.DTID} }

// pairUp remembers a message's invokes, and finds those that it answers: most answers do not name them.
func (in *Injector) pairUp(p *message) {
	for _, c := range p.tcap.Components {
		if c.Type == tcap.Invoke {
			in.invokes.Put(invocation{p.sender(), c.InvokeID}, p.operation(c), 1)
			continue
		}
		op, known := in.invokes.Get(invocation{p.receiver(), c.InvokeID})
		if !known && c.Type != tcap.ReturnError {
			op = p.operation(c)
		}
		p.answer = append(p.answer, op)
	}
}

// signal returns the type of a message of ISUP, and 0 for any other.
func (p *message) signal() isup.Type {
	if m := p.segments[0]; m.SI == mtp.ServiceISUP {
		if parsed, _ := isup.Parse(m.Data, m.Variant); parsed != nil { // a broken one has a type too
			return parsed.Type
		}
	}
	return 0
}

// pass sends a message on to its receiver.
func (p *message) pass() {
	for _, m := range p.segments {
		p.Deliver(m)
	}
}

// passes reports whether the message starts at a node, ends there or is relayed by it.
func (p *message) passes(n *topology.Node) bool {
	is := func(at *fabric.Point) bool { return at.Node.PC == n.PC }
	return is(p.From) || is(p.To) || slices.ContainsFunc(p.Via, is)
}

func (p *message) takes(w *Hop) bool {
	if w.Link == nil {
		return p.passes(w.Ends[0]) && (p.passes(w.Ends[1]) || w.Ends[1] == w.Ends[0].PLMN.STP)
	}
	return p.Crosses(w.Link, p.segments[0])
}

func (x *fault) selects(p *message) bool {
	if x.Request != "" || x.From != nil && x.From.PC != p.From.Node.PC || x.To != nil && x.To.PC != p.To.Node.PC ||
		x.Node != nil && !p.passes(x.Node) || x.Hop != nil && !p.takes(x.Hop) {
		return false
	}
	if x.Signal != 0 || x.Access != "" {
		return x.Signal != 0 && x.Signal == p.signal() || x.Access != "" && x.Access == bssmap.Name(p.data)
	}
	invokes, answers := slices.ContainsFunc(p.tcap.Components, x.invokesIn(p)), slices.ContainsFunc(p.answer, x.isOperation)
	switch x.Part {
	case Invokes:
		return invokes && (x.Kind != Error || p.tcap.OTID.Len > 0)
	case Answers:
		return answers
	}
	return (x.Part == AnyPart || string(x.Part) == p.tcap.Type.String()) && (x.Operation == nil || invokes || answers)
}

func (p *message) inCAP() bool { return mapcontext.IsCAP(p.context.ID) }

func (p *message) operation(c tcap.Component) gsmmap.OpCode {
	return mapcontext.Code[gsmmap.OpCode](c.Code.Local, p.inCAP())
}

// invokesIn returns a test for those of a message's invokes that the fault is about.
func (x *fault) invokesIn(p *message) func(tcap.Component) bool {
	_, fits := x.errorIn(p)
	return func(c tcap.Component) bool {
		return c.Type == tcap.Invoke && x.isOperation(p.operation(c)) && (fits || x.Kind != Error)
	}
}

// errorIn returns the fault's error in the protocol of a message, and whether that has it.
func (x *fault) errorIn(p *message) (gsmmap.ErrorCode, bool) {
	if p.inCAP() {
		return catalogue.CAPError(x.Error)
	}
	return x.Error, !mapcontext.IsCAPCode(x.Error)
}

func (x *fault) isOperation(code gsmmap.OpCode) bool {
	return x.Operation == nil || x.Operation.Code() == code
}

// String says what the message holds, and between whom.
func (p *message) String() string {
	name := func(code gsmmap.OpCode) string {
		if op := gsmmap.OperationByCode(code, p.context.Version); op != nil {
			return op.Name()
		}
		return "an operation"
	}
	what := cmp.Or(bssmap.Name(p.data), "a message")
	if signal := p.signal(); signal != 0 {
		what = signal.String()
	}
	if i := slices.IndexFunc(p.tcap.Components, func(c tcap.Component) bool { return c.Type == tcap.Invoke }); i >= 0 {
		what = name(p.operation(p.tcap.Components[i]))
	} else if len(p.answer) > 0 {
		what = "the answer to " + name(p.answer[0])
	}
	return what + " from " + p.From.Node.Name + " to " + p.To.Node.Name
}
