package dissect

import (
	"time"

	"coresim/internal/inspect/capture"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/embedded"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
)

// The fields of a message's tree besides its layers. All but the variant are for the reader alone.
const (
	fieldSummary     = "summary"
	fieldFrame       = "frame"
	fieldVariant     = "variant"
	fieldDoubt       = "doubt"
	fieldDialogue    = "dialogue"
	fieldReassembled = "reassembled"
	fieldPartial     = "partial"
	fieldBreaches    = "breaches"
	fieldError       = "error"
	fieldDecoded     = embedded.Decoded
)

// payload is what a layer carries. It is a field of bytes, unless the next layer stands for it.
type payload struct {
	inner    bool
	protocol Protocol   // when showing
	decoded  *tree.Node // when showing: the bytes in their parts, for the reader alone
	bytes    []byte     // when filling: the next layer, encoded
	taken    bool
}

func (p *payload) field(f *form, data *[]byte, offset int) {
	switch {
	case !p.inner || p.taken:
		n := f.octets("data", data).At(offset, len(*data))
		if p.protocol != SCCP {
			n.Noted(string(p.protocol))
		}
		f.aside(fieldDecoded, moved(p.decoded, place{offset, len(*data)}))
	case f.has("data", false):
		f.failf("data", "the next layer is given too; remove one of the two")
	case f.filling:
		*data = p.bytes
	}
	p.taken = true
}

// Tree returns the whole message, with a field for each layer, outermost first. Each node is placed
// in Bytes, or in Reassembled if it is under the field "reassembled". A layer that could not be
// read stays in the one around it as bytes, and what was read of it is under "partial".
func (m *Message) Tree() *tree.Node {
	whole := place{0, len(m.Bytes)}
	root := tree.NewMap("", tree.NewString(fieldSummary, m.Summary()), frameTree(m.Packet), m.dialogueTree())
	if m.variant != mtp.ITU {
		root.Add(tree.NewString(fieldVariant, m.variant.String()))
	}
	root.Add(tree.NewStringIfAny(fieldDoubt, m.variantDoubt()))
	partial := tree.NewMap(fieldPartial, moved(m.m3uaTree(m.partial.m3ua), whole), m.sccpTree(m.partial.sccp))
	root.Add(moved(m.m3uaTree(m.M3UA), whole), moved(m.suaTree(), whole), moved(m.mtp2Tree(), whole), m.mtp3Tree(), m.sccpTree(m.SCCP))

	userAt, user := m.dataAt, root
	if m.Reassembled != nil {
		userAt = place{0, len(m.Reassembled)}
		user = tree.NewMap(fieldReassembled, tree.NewInt("segments", m.segments))
		user.Add(tree.NewHex("data", m.Reassembled).Noted(string(m.Protocol)).At(0, userAt.length))
		root.Add(user)
	}
	switch {
	case m.TCAP != nil:
		user.Add(moved(m.tcapTree(m.TCAP), userAt))
	case m.Management != nil:
		user.Add(moved(show(string(layerSCMG), func(f *form) { managementFields(f, new(*m.Management), &m.stray.user, userAt.length) }), userAt))
	case m.ISUP != nil:
		root.Add(m.ISUPFields())
	case m.Framed != nil:
		root.Add(moved(m.Framed.Fields.Named(string(m.outer)), whole))
	case m.pdu != nil:
		root.Add(moved(show(string(LayerSMS), new(*m.pdu).fields), whole))
	case m.outer == LayerMAP:
		root.Add(moved(m.parameterTree(), whole))
	case m.outer == LayerTCAP && m.Err == nil:
		root.Add(tree.NewMap(string(LayerTCAP), tree.NewHex("data", m.Bytes).Noted(string(m.Protocol)).At(0, whole.length)))
	}
	if t := m.partial.tcap; t != nil && t.Type != 0 {
		partial.Add(moved(m.tcapTree(t), userAt))
	}
	if len(partial.Children) > 0 {
		root.Add(partial)
	}
	if len(m.breaches) > 0 {
		list := tree.NewList(fieldBreaches).Noted("of MAP's constraints")
		for _, b := range m.breaches {
			list.Add(tree.NewString("", b.String()))
		}
		root.Add(list)
	}
	if m.Err != nil {
		root.Add(tree.NewString(fieldError, m.Err.Error()))
	}
	return root
}

func frameTree(p *capture.Packet) *tree.Node {
	if p == nil || p.Frame == 0 {
		return nil
	}
	n := tree.NewMap(fieldFrame, tree.NewInt("number", p.Frame), tree.NewString("time", p.Time.Format(time.RFC3339Nano)))
	if p.Source.IsValid() {
		n.Add(tree.NewString("source", p.Source.String()), tree.NewString("destination", p.Destination.String()))
	}
	return n.Add(tree.NewString("carrier", p.Carrier))
}

// dialogueTree says, in a capture, what earlier messages have told.
func (m *Message) dialogueTree() *tree.Node {
	if m.Packet == nil || m.Dialogue == 0 {
		return nil
	}
	return tree.NewMap(fieldDialogue, tree.NewInt("number", m.Dialogue), tree.NewStringIfAny("context", m.Context),
		tree.NewStringIfAny("imsi", m.IMSI), tree.NewStringIfAny("msisdn", m.MSISDN))
}

func (m *Message) transferPayload() payload {
	return payload{inner: m.SCCP != nil, protocol: m.Protocol}
}

func (m *Message) m3uaTree(parsed *m3ua.Message) *tree.Node {
	if parsed == nil {
		return nil
	}
	l := m3uaLayer{bytes: m.Bytes, payload: m.transferPayload(), draft: m.draft, trailing: m.stray.outer}
	l.payload.inner = l.payload.inner || m.mtp3At.length > 0
	return show(string(LayerM3UA), func(f *form) { l.fields(f, parsed) })
}

func (m *Message) mtp3Tree() *tree.Node {
	if m.mtp3At.length == 0 {
		return nil
	}
	return moved(show(string(LayerMTP3), func(f *form) { mtp3Fields(f, m.Label, m.variant, new(m.transferPayload())) }), m.mtp3At)
}

func (m *Message) sccpTree(parsed *sccp.Message) *tree.Node {
	if parsed == nil || parsed.Type == 0 || m.sua != nil {
		return nil
	}
	l := sccpLayer{variant: m.variant, length: m.sccpAt.length, places: layoutOf(m.at(m.sccpAt), parsed).values, fault: m.partial.field}
	if m.SCCP != nil {
		l.trailing = m.stray.sccp
		l.pointers = unusualPointers(m.at(m.sccpAt)[:m.sccpAt.length-len(m.stray.sccp)], parsed, m.variant)
	}
	l.payload = m.userPayload(parsed)
	return moved(show(string(LayerSCCP), func(f *form) { l.fields(f, new(*parsed)) }), m.sccpAt)
}

func (m *Message) suaTree() *tree.Node {
	if m.sua == nil {
		return nil
	}
	l := suaLayer{trailing: m.stray.outer}
	if m.SCCP != nil {
		l.payload = m.userPayload(m.SCCP)
	}
	return show(string(LayerSUA), func(f *form) { l.fields(f, m.sua, len(m.Bytes)) })
}

// userPayload is the data of an SCCP message.
func (m *Message) userPayload(parsed *sccp.Message) payload {
	p := payload{inner: m.Reassembled == nil && (m.TCAP != nil || m.Management != nil), protocol: m.Protocol}
	if isSegment(parsed) {
		p.protocol = "one segment"
	} else if m.Protocol == BSSAP || m.Protocol == bssapLE {
		p.decoded = bssapTree(parsed.Data, m.Protocol)
	}
	return p
}
