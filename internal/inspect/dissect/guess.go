package dissect

import (
	"cmp"
	"slices"

	"coresim/internal/inspect/capture"
	"coresim/stack/ber"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

// Guess returns the layer at which b most likely starts in one of some variants, or in any if none is given; or
// nothing if it looks like none. LayerMAP means no more than that b is one BER element.
func Guess(b []byte, variants ...mtp.Variant) Layer {
	if len(b) == 0 {
		return ""
	}
	if len(variants) == 0 {
		variants = allVariants[:]
	}
	if layer := cmp.Or(guessFramed(b, true), soundLayer(b, variants), guessFramed(b, false)); layer != "" {
		return layer
	}
	return faultyLayer(b, variants)
}

// soundLayer returns the layer of which b is a well-formed message; of several, the least likely by chance.
func soundLayer(b []byte, variants []mtp.Variant) Layer {
	const classConnectionless, classConnection = 7, 8
	// An SCCP connection request starts with 01 too, and has its protocol class at offset 4. So does an
	// SMS-SUBMIT, and has a type of address at offset 3.
	switch header := append(slices.Clone(b[:min(len(b), 5)]), 0, 0, 0, 0); {
	case header[0] != 1 || header[1] != 0 || header[3] >= 0x80 || header[4] != 0:
	case header[2] == classConnectionless || header[2] == classConnection:
		return LayerSUA
	default:
		return LayerM3UA
	}
	if tcapKind(b) == TCAP && tcap.Decode(b, new(tcap.Message)) == nil {
		return LayerTCAP
	}
	var likeliest Layer
	least := unsound
	try := func(layer Layer, fitOf func(mtp.Variant) fit) {
		if f := bestFit(variants, fitOf); f.whole && f.oddity < least {
			likeliest, least = layer, f.oddity
		}
	}
	try(LayerSCCP, func(v mtp.Variant) fit { return fitSCCP(b, v) })
	if likeliest == "" && readPDU(b).convincing() {
		likeliest, least = LayerSMS, wrong
	}
	// A signal unit's header and an ITU label are as long as a 24-bit label, so both may fit.
	if unit := capture.ReadSignalUnit(b); unit.Fits {
		try(LayerMTP2, func(v mtp.Variant) fit { return fitMTP3(b[unit.Start:unit.End], v) })
	}
	if tcapKind(b) == "" {
		try(LayerMTP3, func(v mtp.Variant) fit { return fitMTP3(b, v) })
	}
	return likeliest
}

// faultyLayer goes by how b starts, so that a fault is reported in the layer that it is in.
func faultyLayer(b []byte, variants []mtp.Variant) Layer {
	isMTP3 := func(b []byte) bool {
		label, err := parseMTP3(b, variants[0])
		return err == nil && label.NI >= mtp.National && label.Priority == 0 && label.SI <= mtp.ServiceISUP
	}
	_, notBER := ber.Parse(b)
	_, notSCCP := sccp.Parse(b, variants[0])
	unit := capture.ReadSignalUnit(b)
	switch {
	case startsWithCentre(b) || b[0] == 0 && readPDU(b).hasAddress():
		return LayerSMS
	case tcapKind(b) != "":
		return LayerTCAP
	case notBER == nil:
		return LayerMAP
	case notSCCP != nil && mtp.Service(b[0]&0xf) == mtp.ServiceSCCP &&
		bestFit(variants, func(v mtp.Variant) fit { return fitMTP3(b, v) }).oddity < unsound:
		return LayerMTP3
	case unit.Fits && (isMTP3(b[unit.Start:unit.End]) || !unit.IsMessage() && unit.Exact && notSCCP != nil && b[0] >= 0x80):
		return LayerMTP2
	case isMTP3(b):
		return LayerMTP3
	case sccp.Type(b[0]).Mandatory() != nil:
		return LayerSCCP
	}
	return ""
}

// splitAdaptation parts the messages of an adaptation layer that follow one another, as they do on TCP.
func splitAdaptation(b []byte) (messages [][]byte) {
	for {
		_, length, err := m3ua.Header(b)
		next := b[min(padded(length), len(b)):]
		if _, _, notNext := m3ua.Header(next); err != nil || notNext != nil || b[1] != 0 || next[1] != 0 {
			return append(messages, b)
		}
		messages, b = append(messages, b[:len(b)-len(next)]), next
	}
}
