package dissect

import (
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
)

// sua reads a message as the SCCP message that it stands for, so that segments, connections and dialogues are
// followed as they are there.
func (s *Stream) sua(m *Message) {
	m.Protocol = suaProtocol
	parsed, err := parseSUA(m.Bytes)
	if err != nil {
		m.fail(err)
		return
	}
	m.sua, m.stray.outer = parsed, afterAdaptation(m.Bytes)
	if transfer, ok := suaTransfers[parsed.kind]; ok {
		m.SCCP, m.dataAt = parsed.asSCCP(transfer.sccp)
		s.sccpUser(m)
	}
	if m.Protocol == SCCP {
		m.Protocol = suaProtocol
	}
}

func (m *suaMessage) asSCCP(t sccp.Type) (out *sccp.Message, data place) {
	const routeOnTitle, firstBit, returnBit = 1, 0x80, 0x80
	out = &sccp.Message{Type: t}
	for _, p := range m.params {
		switch word := p.word(); {
		case p.isSUAData() && out.Data == nil:
			out.Data, data = p.value, place{p.at, len(p.value)}
		case p.tag == suaSource:
			out.Calling = suaAddressOf(p.inner(), word>>16 != routeOnTitle)
		case p.tag == suaDestination:
			out.Called = suaAddressOf(p.inner(), word>>16 != routeOnTitle)
		case p.tag == suaSourceReference:
			out.Source = sccp.Reference(word)
		case p.tag == suaDestinationReference:
			out.Destination = sccp.Reference(word)
		case p.tag == suaClass:
			out.Class, out.ReturnOnError = uint8(word)&^returnBit, word&returnBit != 0
		case p.tag == suaCause:
			out.ReturnCause, out.RefusalCause, out.ReleaseCause = sccp.ReturnCause(word), sccp.RefusalCause(word), sccp.ReleaseCause(word)
		case p.tag == suaSegmentation:
			out.Segmentation = sccp.Segmentation{First: p.value[0]&firstBit != 0, Remaining: p.value[0] &^ firstBit, Reference: sccp.Reference(word << 8 >> 8)}
			out.Optional = []sccp.Option{{Name: sccp.ParamSegmentation}}
		}
	}
	return out, data
}

func suaAddressOf(parts []parameterTLV, routeOnSSN bool) sccp.Address {
	a := sccp.Address{RouteOnSSN: routeOnSSN}
	for _, p := range parts {
		switch p.tag {
		case suaTitle:
			a.Title = p.title()
		case suaPointCode:
			a.HasPC, a.PC = true, mtp.PointCode(p.word())
		case suaSSN:
			a.SSN = sccp.SSN(p.word())
		}
	}
	return a
}

// news returns what a management message has to tell, in M3UA's terms.
func (m *suaMessage) news() (params m3ua.Params) {
	for _, p := range m.params {
		switch p.tag {
		case suaErrorCode:
			params = append(params, m3ua.ErrorCode(p.word()))
		case suaStatus:
			params = append(params, m3ua.Status(p.word()))
		case suaAffected:
			affected := make(m3ua.Affected, len(p.value)/wordLen) // only the first is named
			affected[0].PC = mtp.PointCode(p.word()) & mtp.ANSI.MaxPointCode()
			params = append(params, affected)
		}
	}
	return params
}
