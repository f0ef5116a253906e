package msc

import (
	"encoding/binary"
	"time"

	"coresim/internal/element"
	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

// AskSMLC has an SMLC position a phone, in the protocol that the SMLC is set to.
func (m *msc) AskSMLC(smlc *topology.Node, request positioning.Request, bss positioning.BSS) (positioning.Estimate, error) {
	if m.LsOf(smlc) == topology.LsMAPDraft {
		return m.performLocation(smlc, request, bss)
	}
	return m.performLocationRequest(smlc, request, bss)
}

// lsAddress returns the MSC's address for BSSAP-LE.
func (m *msc) lsAddress() sccp.Address {
	own := element.AddressOf(m.Node)
	own.SSN = sccp.SSNMSCLE
	return own
}

// positioningLimit returns how long the MSC waits for an estimate: as long on any interface as for performLocation.
func (m *msc) positioningLimit() time.Duration {
	_, usual := gsmmap.TimerMedium.Range()
	timers := m.Settings.Timers
	return timers.Get(topology.TimerName(gsmmap.PerformLocation.Name()), timers.Get(topology.TimerMedium, usual))
}

// performLocationRequest runs one positioning on a connection of its own (TS 49.031, 5.1).
func (m *msc) performLocationRequest(smlc *topology.Node, request positioning.Request, bss positioning.BSS) (e positioning.Estimate, err error) {
	conn, err := m.Connect(element.AddressOf(smlc), m.lsAddress(), request.BSSAP())
	if err != nil {
		return e, err
	}
	defer conn.Close()
	for deadline := m.Loop.Now() + m.positioningLimit(); err == nil; {
		var in bssap.Message
		switch in, err = conn.Receive(deadline); in := in.(type) {
		case *bssap.PerformLocationResponse:
			return positioning.Outcome(in)
		case *bssap.ConnectionOrientedInformation:
			if answer := measure(in.APDU, request.Cell, bss); answer != nil {
				err = conn.SendBSSLAP(answer)
			}
		}
	}
	_ = conn.Send(&bssap.PerformLocationAbort{Cause: bssap.LCSCause{Value: bssap.LCSAborted}}) // the connection may be gone
	return e, err
}

// measure is the BSS's answer to a message of BSSLAP (TS 48.071, 4.2), or nil if none is due.
func measure(apdu bssap.APDU, cell *topology.Cell, bss positioning.BSS) bssap.Message {
	switch asked, _ := apdu.Message(); asked.(type) { // what cannot be read is not supported either
	case *bssap.TARequest:
		if ta, err := bss.TimingAdvance(); err == nil {
			return &bssap.TAResponse{Cell: bssap.CellIdentity(cell.CI), TimingAdvance: ta}
		}
	case *bssap.UTDOARequest:
		if channel, err := bss.OrderBursts(); err == nil {
			return &bssap.UTDOAResponse{Channel: channel, Cell: positioning.CellID(cell)}
		}
	case *bssap.Abort, *bssap.Reject:
		return nil
	default:
		return &bssap.Reject{Cause: bssap.LAPProcedureNotSupported}
	}
	return &bssap.Reject{Cause: bssap.LAPRadioFailure}
}

// performLocation is the draft's way: the timing advance goes with the request, and the SMLC asks for
// access bursts within the dialogue.
func (m *msc) performLocation(smlc *topology.Node, request positioning.Request, bss positioning.BSS) (positioning.Estimate, error) {
	arg := &gsmmap.PerformLocationArg{GlobalCellID: ran.CGI(request.Cell).Octets()}
	arg.LCSQoS, arg.LCSPriority = request.MAP()
	if ta, err := bss.TimingAdvance(); err == nil {
		arg.TimingAdvance = new(gsmmap.TimingAdvance(ta))
	}
	d := m.MAP.Open(element.AddressOf(smlc), gsmmap.LocationSvcPositioningContext)
	defer d.Close()
	dialogue.HandleIn(d, gsmmap.LCSChannelInformation, func(_ *dialogue.Dialogue, asked *gsmmap.LCSChannelInformationArg) (*gsmmap.LCSChannelInformationRes, error) {
		if len(asked.ServingCell) != 2 || binary.BigEndian.Uint16(asked.ServingCell) != request.Cell.CI {
			return nil, gsmmap.ErrUnexpectedDataValue
		}
		channel, err := bss.OrderBursts()
		if err != nil {
			return nil, gsmmap.ErrTrafficChannelEstablishmentFailure
		}
		return &gsmmap.LCSChannelInformationRes{ChannelDescription: channel[:], TargetCell: asked.ServingCell}, nil
	})
	res, err := dialogue.Invoke(d, gsmmap.PerformLocation, arg)
	if err != nil {
		return positioning.Estimate{}, err
	}
	return positioning.FromDraft(res)
}
