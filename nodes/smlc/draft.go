package smlc

import (
	"encoding/binary"
	"time"

	"coresim/internal/element"
	"coresim/internal/kernel/event"
	"coresim/internal/ran/positioning"
	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

func (s *smlc) serveDraft() {
	element.Serve(s.Base, gsmmap.PerformLocation, s.performLocation)
	element.Serve(s.Base, gsmmap.LCSRegistration, s.lcsRegistration)
	element.Serve(s.Base, gsmmap.LCSDeregistration, s.lcsDeregistration)
	element.Serve(s.Base, gsmmap.LCSInformationReport, s.lcsInformationReport)
}

// performLocation runs one positioning for an MSC.
func (s *smlc) performLocation(d *dialogue.Dialogue, arg *gsmmap.PerformLocationArg) (*gsmmap.PerformLocationRes, error) {
	cgi, err := gsmmap.ParseCGI(arg.GlobalCellID)
	if err != nil {
		return nil, gsmmap.ErrUnexpectedDataValue
	}
	request := positioning.Request{Quality: positioning.QualityOf(arg.LCSQoS, arg.LCSPriority), Cell: s.cells[cgi]}
	if request.Cell == nil {
		return nil, errUnknownCell
	}
	e, err := s.locate(request, draftBSS{s, d, arg, request.Cell})
	if err != nil {
		return nil, err
	}
	return e.Draft()
}

// draftBSS finds measurements in a request, or asks for them within its dialogue.
type draftBSS struct {
	*smlc
	d    *dialogue.Dialogue
	arg  *gsmmap.PerformLocationArg
	cell *topology.Cell
}

func (b draftBSS) TimingAdvance() (bssap.TimingAdvance, error) {
	if b.arg.TimingAdvance == nil {
		return 0, errNotMeasured
	}
	return bssap.TimingAdvance(*b.arg.TimingAdvance), nil
}

// OrderBursts asks for a handover to the same channel, which is the type that has no bit set.
func (b draftBSS) OrderBursts() (channel bssap.ChannelDescription, err error) {
	res, err := dialogue.Invoke(b.d, gsmmap.LCSChannelInformation, &gsmmap.LCSChannelInformationArg{
		ServingCell: binary.BigEndian.AppendUint16(nil, b.cell.CI), ServingStartingTime: startingTime(b.Loop.Now()),
	})
	if err != nil || len(res.ChannelDescription) != len(channel) {
		return channel, errNotMeasured
	}
	return bssap.ChannelDescription(res.ChannelDescription), nil
}

// startingTime codes the TDMA frame that begins at a time (TS 44.018, 10.5.2.38).
func startingTime(at time.Duration) []byte {
	const frameLength = 120 * time.Millisecond / 26
	frame := at / frameLength
	return binary.BigEndian.AppendUint16(nil, uint16(frame/1326%32<<11|frame%51<<5|frame%26))
}

func (s *smlc) lcsRegistration(_ *dialogue.Dialogue, arg *gsmmap.LCSRegistrationArg) (*gsmmap.LCSRegistrationRes, error) {
	if arg.MSCNumber.Digits == "" {
		return nil, gsmmap.ErrDataMissing
	}
	return new(gsmmap.LCSRegistrationRes), s.register(topology.IMSI(arg.IMSI), s.Peer(s.International(arg.MSCNumber), topology.MSC))
}

func (s *smlc) lcsDeregistration(d *dialogue.Dialogue, arg *gsmmap.LCSDeregistrationArg) (*gsmmap.LCSDeregistrationRes, error) {
	return new(gsmmap.LCSDeregistrationRes), s.deregister(topology.IMSI(arg.IMSI), d.Peer())
}

func (s *smlc) lcsInformationReport(d *dialogue.Dialogue, arg *gsmmap.LCSInformationReportArg) (*gsmmap.None, error) {
	if arg.LMUApdu == nil {
		return nil, nil
	}
	if report, err := positioning.ParseLMUMessage(arg.LMUApdu.SignalInfo); err != nil {
		s.Dropf(d.Peer(), "%v", err)
	} else {
		s.takeReport(topology.IMSI(arg.IMSI), d.Peer(), report)
	}
	return nil, nil
}

func (s *smlc) sendInformationRequest(msc sccp.Address, lmu topology.IMSI, order positioning.LMUMessage) {
	if msc.SSN == sccp.SSNMSCLE { // it registered before ls was changed
		msc = s.Peer(s.NumberAt(msc), topology.MSC)
	}
	s.Scope.Go(func() {
		// Nothing confirms an order, and the positioning does without an LMU that stays silent.
		_, _ = dialogue.Call(s.MAP, msc, gsmmap.LocationSvcLMUDataContext, gsmmap.LCSInformationRequest,
			&gsmmap.LCSInformationRequestArg{IMSI: gsmmap.IMSI(lmu), MLCNumber: s.Number, LMUApdu: order.Draft()})
	})
}

func (s *smlc) sendReset(msc *topology.Node) {
	s.Events.Logf(s.Node.Name, event.Reset, "sends a reset to %s", msc.Name)
	s.Scope.Go(func() {
		_, _ = dialogue.Call(s.MAP, element.AddressOf(msc), gsmmap.LocationSvcLMUControlContext, gsmmap.LCSReset, &gsmmap.LCSResetArg{MLCNumber: s.Number}) // nothing confirms it
	})
}
