package dissect

import (
	"fmt"
	"slices"
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
)

var sccpNames = [...]string{
	sccp.ParamDestination: "destinationReference", sccp.ParamSource: "sourceReference",
	sccp.ParamCalled: "called", sccp.ParamCalling: "calling", sccp.ParamClass: "class", sccp.ParamMore: "more",
	sccp.ParamReceiveSequence: "receiveSequence", sccp.ParamSequencing: "sequencing", sccp.ParamCredit: "credit",
	sccp.ParamReleaseCause: "releaseCause", sccp.ParamReturnCause: "returnCause", sccp.ParamResetCause: "resetCause",
	sccp.ParamErrorCause: "errorCause", sccp.ParamRefusalCause: "refusalCause", sccp.ParamData: "data",
	sccp.ParamSegmentation: "segmentation", sccp.ParamHopCounter: "hopCounter", sccp.ParamImportance: "importance",
	sccp.ParamLongData: "data",
}

// sccpLayer lists the fields of an SCCP message.
type sccpLayer struct {
	variant  mtp.Variant
	payload  payload
	pointers []uint16 // if they are unusual
	trailing []byte

	length int     // when showing
	places []place // when showing: of each mandatory parameter, then of each optional one
	fault  string  // when showing: the field at which parsing stopped
}

func (l *sccpLayer) fields(f *form, m *sccp.Message) {
	choice(f, "type", &m.Type, between(sccp.CR, sccp.LUDTS), sccp.Type.String).At(0, 1).Noted(fmt.Sprintf("type %d", m.Type))
	mandatory := m.Type.Mandatory()
	for i, name := range mandatory {
		if strings.HasSuffix(l.fault, name.String()) {
			return
		}
		l.parameter(f, m, name, l.place(i))
	}
	if f.has("pointers", l.pointers != nil) {
		numbers(f, "pointers", &l.pointers).Noted("for encode: the parameters are not in their usual places")
	}
	trailingField(f, &l.trailing, l.length)
	if f.filling {
		l.fillOptional(f, m)
		return
	}
	names := repeats{}
	for i, o := range m.Optional {
		at := l.place(len(mandatory) + i)
		if o.Value == nil {
			l.parameter(f, m, o.Name, at)
		} else {
			unknownOption(f, names.name("unknown"), &o).At(at.offset, at.length)
		}
	}
	if m.Optional != nil && len(m.Optional) == 0 && l.fault == "" {
		f.node.Add(tree.NewBool("emptyOptionalPart", true))
	}
}

func (l *sccpLayer) place(i int) place {
	if i < len(l.places) {
		return l.places[i]
	}
	return place{}
}

// fillOptional takes the optional parameters in the order of the tree.
func (l *sccpLayer) fillOptional(f *form, m *sccp.Message) {
	var empty bool
	if f.flag("emptyOptionalPart", &empty); empty {
		m.Optional = []sccp.Option{}
	}
	for _, name := range f.node.Names() {
		switch i := slices.Index(sccpNames[:], name); {
		case f.knows(name):
		case kindOf(name) == "unknown":
			var o sccp.Option
			unknownOption(f, name, &o)
			m.Optional = append(m.Optional, o)
		case i > 0:
			m.Optional = append(m.Optional, sccp.Option{Name: sccp.Param(i)})
			l.parameter(f, m, sccp.Param(i), place{})
		}
	}
}

func unknownOption(f *form, name string, o *sccp.Option) *tree.Node {
	return f.group(name, func(f *form) {
		code(f, "name", &o.Name)
		f.octets("value", &o.Value)
	})
}

func (l *sccpLayer) parameter(f *form, m *sccp.Message, param sccp.Param, at place) {
	var n *tree.Node
	switch name := sccpNames[param]; param {
	case sccp.ParamData, sccp.ParamLongData:
		l.payload.field(f, &m.Data, at.offset)
		return
	case sccp.ParamCalled:
		n = f.group(name, func(f *form) { addressFields(f, &m.Called, &m.CalledSpare, l.variant, at) }).Noted(m.Called.String())
	case sccp.ParamCalling:
		n = f.group(name, func(f *form) { addressFields(f, &m.Calling, &m.CallingSpare, l.variant, at) }).Noted(m.Calling.String())
	case sccp.ParamClass:
		number(f, name, &m.Class).At(at.offset, at.length)
		n = f.boolean("returnOnError", &m.ReturnOnError)
	case sccp.ParamMore:
		n = f.boolean(name, &m.More)
	case sccp.ParamSequencing:
		n = f.group(name, func(f *form) {
			number(f, "send", &m.SendSequence)
			number(f, "receive", &m.ReceiveSequence)
			f.boolean("more", &m.More)
		})
	case sccp.ParamSegmentation:
		n = f.group(name, func(f *form) {
			f.boolean("first", &m.Segmentation.First).At(at.offset, 1)
			f.boolean("inSequence", &m.Segmentation.InSequence).At(at.offset, 1)
			number(f, "remaining", &m.Segmentation.Remaining).At(at.offset, 1)
			number(f, "reference", &m.Segmentation.Reference).At(at.offset+1, 3)
		})
	default:
		n = sccpNumber(f, m, param)
	}
	n.At(at.offset, at.length)
}

func sccpNumber(f *form, m *sccp.Message, param sccp.Param) *tree.Node {
	switch name := sccpNames[param]; param {
	case sccp.ParamDestination:
		return number(f, name, &m.Destination)
	case sccp.ParamSource:
		return number(f, name, &m.Source)
	case sccp.ParamReceiveSequence:
		return number(f, name, &m.ReceiveSequence)
	case sccp.ParamCredit:
		return number(f, name, &m.Credit)
	case sccp.ParamHopCounter:
		return number(f, name, &m.HopCounter)
	case sccp.ParamReturnCause:
		return code(f, name, &m.ReturnCause)
	case sccp.ParamRefusalCause:
		return code(f, name, &m.RefusalCause)
	case sccp.ParamReleaseCause:
		return code(f, name, &m.ReleaseCause)
	case sccp.ParamErrorCause:
		return code(f, name, &m.ErrorCause)
	case sccp.ParamResetCause:
		return number(f, name, &m.ResetCause)
	default:
		return number(f, name, &m.Importance)
	}
}

func addressFields(f *form, a *sccp.Address, spare *uint8, v mtp.Variant, at place) {
	f.either("routeOn", &a.RouteOnSSN, "title", "ssn").At(at.offset, 1)
	f.flag("national", &a.National)
	hasPC, hasSSN := f.has("pc", a.HasPC), f.has("ssn", a.HasSSN())
	if hasPC {
		pointCode(f, "pc", &a.PC)
	}
	if hasSSN {
		number(f, "ssn", &a.SSN).Noted(a.SSN.Name())
	}

	t, ansi := &a.Title, v == mtp.ANSI && a.National
	indicator := t.Form
	if ansi && t.Form == sccp.FormPlan {
		indicator = 1
	}
	number(f, "gti", &indicator).At(at.offset, 1)
	if t.Form = indicator; ansi && indicator == 1 {
		t.Form = sccp.FormPlan
	}
	if a.HasPC, a.ZeroSSN = hasPC, hasSSN && a.SSN == 0; t.Form != sccp.FormNone {
		titleFields(f, t, at)
	}
	if f.has("spareBits", *spare != 0) {
		number(f, "spareBits", spare).Noted("the filler after the digits, and the bit above the nature")
	}
}

func titleFields(f *form, t *sccp.Title, address place) {
	if t.Form >= sccp.FormType {
		number(f, "translationType", &t.TranslationType)
	}
	if t.Form >= sccp.FormPlan {
		code(f, "numberingPlan", &t.Plan)
		// Odd or even BCD follows from the digits, so only another scheme is shown.
		if t.NotBCD = f.has("encodingScheme", t.NotBCD); t.NotBCD {
			number(f, "encodingScheme", &t.Scheme)
		}
	}
	if t.Form == sccp.FormNature || t.Form == sccp.FormFull {
		code(f, "nature", &t.Nature)
	}
	length := (len(t.Digits) + 1) / 2
	f.text("digits", &t.Digits).At(address.end()-length, length).Principal = true
}

var managementTypes = slices.Concat(between(sccp.SSA, sccp.SSC), between(sccp.SBR, sccp.SRT))

func managementFields(f *form, m *sccp.Management, stray *[]byte, end int) {
	choice(f, "type", &m.Type, managementTypes, sccp.ManagementType.String).At(0, 1)
	number(f, "ssn", &m.SSN).At(1, 1).Noted(m.SSN.Name())
	pointCode(f, "pc", &m.PC)
	number(f, "multiplicity", &m.Multiplicity)
	if m.Type == sccp.SSC {
		number(f, "congestionLevel", &m.Congestion)
	}
	trailingField(f, stray, end)
}
