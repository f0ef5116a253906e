package sms

import (
	"time"

	"coresim/internal/kernel/tree"
)

// Tree returns a TPDU in its parts, for display. Flags appear only when they are set.
func Tree(b []byte, d Direction) (*tree.Node, error) {
	places := map[string]place{}
	t, err := decode(b, d, places)
	if err != nil {
		return nil, err
	}
	n := tree.NewMap("", tree.NewString("type", t.name()))
	t.describe(n)
	if data, isCommand := places["TP-CD"]; isCommand {
		places["TP-UD"] = data // it is shown under the same name
	}
	for _, part := range n.Children {
		at := place{0, 1}
		if field, ok := fieldOf[part.Name]; ok {
			at = places[field]
		}
		part.At(at.offset, at.length)
	}
	if at := places[trailingField]; at.length > 0 {
		n.Add(tree.NewHex(trailingField, b[at.offset:]).At(at.offset, at.length).Noted("after the end of the message"))
	}
	return n, nil
}

// fieldOf has the field that holds each part of a tree. The other parts are bits of the first octet.
var fieldOf = map[string]string{
	"reference": "TP-MR", "to": "TP-DA", "from": "TP-OA", "recipient": "TP-RA", "protocol": "TP-PID", "validity": validityField,
	"time": "TP-SCTS", "discharged": "TP-DT", "status": "TP-ST", "failure": "TP-FCS", "command": "TP-CT", "number": "TP-MN",
	"coding": "TP-DCS", "alphabet": "TP-DCS", "header": "TP-UD", "part": "TP-UD", "ports": "TP-UD", "text": "TP-UD", "data": "TP-UD",
	"remark": "TP-UD",
}

func (s *Submit) describe(n *tree.Node) {
	n.Add(tree.NewInt("reference", s.Reference), s.To.node("to"), s.Protocol.node(), s.Validity.node(),
		set("statusReport", s.StatusReport), set("rejectDuplicates", s.RejectDuplicates), set("replyPath", s.ReplyPath))
	s.UserData.describe(n)
}

func (d *Deliver) describe(n *tree.Node) {
	n.Add(d.From.node("from"), d.Protocol.node(), timeNode("time", d.Time), set("more", d.More),
		set("statusReport", d.StatusReport), set("loopPrevention", d.LoopPrevention), set("replyPath", d.ReplyPath))
	d.UserData.describe(n)
}

func (c *Command) describe(n *tree.Node) {
	n.Add(tree.NewInt("reference", c.Reference), c.Protocol.node(), tree.NewStringer("command", c.Type), tree.NewInt("number", c.Number),
		c.To.node("to"), set("statusReport", c.StatusReport), set("hasHeader", c.HasHeader))
	if len(c.Data) > 0 {
		n.Add(tree.NewHex("data", c.Data))
	}
}

func (s *StatusReport) describe(n *tree.Node) {
	n.Add(tree.NewInt("reference", s.Reference), s.Recipient.node("recipient"), timeNode("time", s.Time),
		timeNode("discharged", s.Discharged), tree.NewStringer("status", s.Status),
		set("more", s.More), set("forCommand", s.ForCommand), set("loopPrevention", s.LoopPrevention))
	describeOptional(n, s.Protocol, s.UserData)
}

func (s *SubmitReport) describe(n *tree.Node) {
	describeOptional(n.Add(s.Failure.node(), timeNode("time", s.Time)), s.Protocol, s.UserData)
}

func (d *DeliverReport) describe(n *tree.Node) {
	describeOptional(n.Add(d.Failure.node()), d.Protocol, d.UserData)
}

func describeOptional(n *tree.Node, p Protocol, u UserData) {
	if n.Add(p.node()); !u.empty() {
		u.describe(n)
	}
}

func (u UserData) describe(n *tree.Node) {
	n.Add(tree.NewInt("coding", u.Coding).Noted(u.Coding.String()), tree.NewStringer("alphabet", u.Coding.alphabet()))
	if len(u.Header) > 0 {
		header := tree.NewList("header")
		for _, e := range u.Header {
			header.Add(tree.NewMap("", tree.NewStringer("element", e.ID), tree.NewHex("value", e.Value).Noted(e.language())))
		}
		n.Add(header)
	}
	if p, ok := u.Part(); ok {
		n.Add(tree.NewMap("part", tree.NewInt("reference", p.Reference), tree.NewInt("number", p.Number), tree.NewInt("total", p.Total)))
	}
	if destination, source, ok := u.ports(); ok {
		n.Add(tree.NewMap("ports", tree.NewInt("destination", destination), tree.NewInt("source", source)))
	}
	if text, ok := u.Text(); ok {
		n.Add(tree.NewString("text", text))
	} else {
		n.Add(tree.NewHex("data", u.Payload))
	}
	if _, remark := u.shifts(); u.Coding.septets() {
		n.Add(tree.NewStringIfAny("remark", remark))
	}
}

func (a Address) node(name string) *tree.Node {
	digits := tree.NewString("digits", a.Digits)
	digits.Principal = true
	return tree.NewMap(name, digits, tree.NewStringer("type", a.Type), tree.NewStringer("plan", a.Plan))
}

func (v Validity) node() *tree.Node {
	if v.Format == ValidityNone {
		return nil
	}
	n := tree.NewMap("validity", tree.NewStringer("format", v.Format), set("singleShot", v.SingleShot))
	if v.Format == ValidityAbsolute {
		n.Add(timeNode("until", v.Until))
	} else if v.Period > 0 {
		n.Add(tree.NewStringer("period", v.Period))
	}
	return n
}

func (p Protocol) node() *tree.Node {
	if p == 0 {
		return nil
	}
	return tree.NewInt("protocol", p)
}

func (c FailureCause) node() *tree.Node {
	if c == 0 {
		return nil
	}
	return tree.NewStringer("failure", c)
}

func timeNode(name string, t time.Time) *tree.Node {
	if t.IsZero() {
		return tree.NewNull(name).Noted("no valid date")
	}
	return tree.NewString(name, t.Format(time.RFC3339))
}

func set(name string, on bool) *tree.Node {
	if !on {
		return nil
	}
	return tree.NewBool(name, true)
}
