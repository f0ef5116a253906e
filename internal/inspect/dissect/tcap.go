package dissect

import (
	"fmt"

	"coresim/internal/kernel/tree"
	"coresim/stack/tcap"
)

var (
	messageTypes   = []tcap.MessageType{tcap.Unidirectional, tcap.Begin, tcap.End, tcap.Continue, tcap.Abort}
	componentTypes = []tcap.ComponentType{tcap.Invoke, tcap.ReturnResultLast, tcap.ReturnResultNotLast, tcap.ReturnError, tcap.Reject}
	encodingNames  = [...]string{tcap.SingleASN1Type: "single-ASN1-type", tcap.OctetAligned: "octet-aligned", tcap.Arbitrary: "arbitrary"}
)

func at(n *tree.Node, s tcap.Span) *tree.Node { return n.At(s.Offset, s.Length) }

func (m *Message) tcapTree(t *tcap.Message) *tree.Node {
	n := show(string(LayerTCAP), func(f *form) {
		tcapFields(f, t, &m.Components)
		if m.TCAP != nil {
			new(findLengthForms(m.tcapData)).field(f)
			trailingField(f, &m.stray.user, len(m.tcapData)+len(m.stray.user))
		}
	})
	if m.Protocol != TCAP {
		n.Noted(string(m.Protocol))
	}
	return n
}

func encodeTCAP(f *form) ([]byte, error) {
	if f.node.Get("data") != nil && f.node.Get("type") == nil { // ANSI TCAP
		var b []byte
		f.octets("data", &b)
		return b, nil
	}
	var t tcap.Message
	var components []Component
	var forms lengthForms
	tcapFields(f, &t, &components)
	forms.field(f)
	var stray []byte
	trailingField(f, &stray, 0)
	for _, c := range components {
		t.Components = append(t.Components, c.Component)
	}
	b, err := t.Append(nil)
	return append(forms.apply(b), stray...), err
}

func tcapFields(f *form, t *tcap.Message, components *[]Component) {
	choice(f, "type", &t.Type, messageTypes, tcap.MessageType.String).At(0, 1)
	transactionID(f, "otid", &t.OTID, t.OTIDSpan)
	transactionID(f, "dtid", &t.DTID, t.DTIDSpan)
	if f.optional("p-abortCause", &t.HasCause) {
		at(choice(f, "p-abortCause", &t.Cause, between[tcap.AbortCause](0, 127), tcap.AbortCause.String), t.CauseSpan)
	}
	if f.has("dialogue", t.Dialogue.PDU != tcap.NoDialogue) {
		at(f.group("dialogue", func(f *form) { dialogueFields(f, &t.Dialogue) }), t.Dialogue.Span)
	}
	if f.has("components", len(*components) > 0) {
		n := list(f, "components", components, func(f *form, name string, c *Component) {
			at(f.group(name, func(f *form) { componentFields(f, c) }), c.Span)
		})
		if !f.filling {
			first, last := n.Children[0], n.Children[len(n.Children)-1]
			n.At(first.Offset, last.Offset+last.Length-first.Offset)
		}
	}
}

func transactionID(f *form, name string, id *tcap.TransactionID, span tcap.Span) {
	if !f.has(name, id.Len > 0) {
		return
	}
	at(f.field(name, func() *tree.Node { return tree.NewString(name, id.String()) }, func(n *tree.Node) error {
		b, err := n.AsHex()
		if err == nil {
			*id, err = tcap.NewTransactionID(b)
		}
		return err
	}), span)
}

func dialogueFields(f *form, p *tcap.DialoguePortion) {
	choice(f, "type", &p.PDU, between(tcap.DialogueRequest, tcap.UserDefined), tcap.PDU.String)
	sources := between(tcap.ServiceUser, tcap.ServiceProvider)
	switch p.PDU {
	case tcap.DialogueAbort:
		choice(f, "abort-source", &p.Source, sources, tcap.Source.String)
	case tcap.DialogueRequest, tcap.DialogueResponse, tcap.Unidialogue:
		if f.has("protocol-version", len(p.Version) > 0) {
			version := []byte(p.Version)
			if n := f.octets("protocol-version", &version); f.filling {
				p.Version = string(version)
			} else if p.Version == tcap.Version1 {
				n.Noted("version 1")
			}
		}
		contextFields(f, p)
	}
	if p.PDU == tcap.DialogueResponse {
		f.either("result", &p.Rejected, "accepted", "reject-permanent")
		choice(f, "source", &p.Source, sources, tcap.Source.String)
		choice(f, "diagnostic", &p.Diagnostic, between[tcap.Diagnostic](0, 255), func(d tcap.Diagnostic) string { return d.Name(p.Source) })
	}
	if f.has("user-information", len(p.UserInfo) > 0) {
		list(f, "user-information", &p.UserInfo, func(f *form, name string, x *tcap.External) {
			f.group(name, func(f *form) { externalFields(f, x) })
		})
	}
}

func externalFields(f *form, x *tcap.External) {
	if f.has("direct-reference", x.Syntax != "") {
		f.oid("direct-reference", &x.Syntax)
	}
	if f.has("references", len(x.References) > 0) {
		f.octets("references", &x.References).Noted("indirect reference and descriptor")
	}
	if dialoguePDUField(f, x) {
		return
	}
	for encoding, name := range encodingNames {
		if f.filling && f.has(name, false) {
			x.Encoding = tcap.Encoding(encoding)
		}
	}
	at(f.octets(encodingNames[x.Encoding], &x.Value), x.ValueSpan)
}

func componentFields(f *form, c *Component) {
	choice(f, "type", &c.Type, componentTypes, tcap.ComponentType.String).At(c.Span.Offset, 1)
	if c.Type != tcap.Reject || f.has("invokeID", !c.NoInvokeID) {
		at(number(f, "invokeID", &c.InvokeID), c.InvokeIDSpan)
	} else if f.filling {
		c.NoInvokeID = true
	}
	if c.Type == tcap.Invoke && f.optional("linkedID", &c.HasLinkedID) {
		number(f, "linkedID", &c.LinkedID)
	}
	if c.Type != tcap.Invoke {
		var answers *tree.Node
		if c.Operation != "" && (!c.HasCode || c.Type == tcap.ReturnError) {
			answers = tree.NewString("", c.Operation)
		}
		f.aside("answers", answers)
	}
	if c.Type == tcap.Reject {
		problemFields(f, c)
	} else {
		valueFields(f, c)
	}
}

func problemFields(f *form, c *Component) {
	kind := c.Problem.Type()
	choice(f, "problemType", &kind, between(tcap.GeneralProblem, tcap.ReturnErrorProblem), tcap.ProblemType.String)
	problems := between(tcap.NewProblem(kind, 0), tcap.NewProblem(kind, 255))
	at(choice(f, "problem", &c.Problem, problems, tcap.Problem.String), c.CodeSpan)
}

// abortReason says in words why a message ends its dialogue abnormally, or nothing if it does not.
// user is what the MAP dialogue PDU has to say.
func abortReason(t *tcap.Message, user string) string {
	p := &t.Dialogue
	switch {
	case t.HasCause:
		return "by TCAP, " + t.Cause.String()
	case p.Rejected && p.Source == tcap.ServiceUser && p.Diagnostic == tcap.ContextNotSupported:
		name, _ := contextName(p.Context)
		return fmt.Sprintf("refused, context not supported (offers %s)", name)
	case p.Rejected && user != "":
		return "refused, " + user
	case p.Rejected:
		return "refused, " + p.Diagnostic.Name(p.Source)
	case t.Type != tcap.Abort:
		return ""
	case p.Source == tcap.ServiceProvider:
		return "by TCAP, abnormal dialogue"
	case user != "":
		return user
	}
	return "no reason given"
}
