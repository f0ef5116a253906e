package dissect

import (
	"sync"

	"coresim/internal/input"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/embedded"
	"coresim/internal/stack/maptree"
	"coresim/stack/gsmmap"
)

// tpduOutline has every field that sms.Tree may give.
const tpduOutline = `{type: x, reference: x, protocol: x, coding: x, alphabet: x, text: x, data: x, remark: x, trailing: x,
  to: &address {digits: x, type: x, plan: x}, from: *address, recipient: *address,
  time: x, discharged: x, status: x, failure: x, command: x, number: x,
  validity: {format: x, singleShot: x, until: x, period: x},
  header: [{element: x, value: x}], part: {reference: x, number: x, total: x}, ports: {destination: x, source: x},
  statusReport: x, rejectDuplicates: x, replyPath: x, more: x, loopPrevention: x, hasHeader: x, forCommand: x}`

var outlines sync.Map // by *gsmmap.Parameter

// Outline returns a tree with every field that a decoded parameter may have. Each list has one item,
// and a null stands for what may have any fields. The caller must not change it.
func Outline(form *gsmmap.Parameter) *tree.Node {
	if known, ok := outlines.Load(form); ok {
		return known.(*tree.Node)
	}
	outline := maptree.FormOf(form).Outline()
	outline.Walk(func(holder *tree.Node) {
		for _, n := range holder.Children {
			holder.Add(outlineInside(n.Name).Named(fieldDecoded))
		}
	})
	outlines.Store(form, outline)
	return outline
}

// outlineInside is to an outline what ReaderOf is to a message.
func outlineInside(field string) *tree.Node {
	switch field {
	case "sm-RP-UI", "diagnosticInfo":
		n, _ := input.ParseYAML(tpduOutline) // a test reads it
		return n
	case embedded.USSDString, "nameString", "requestorIDString", "lcsCodewordString":
		return tree.NewString("", "")
	case "signalInfo":
		return tree.NewNull("")
	}
	return nil
}
