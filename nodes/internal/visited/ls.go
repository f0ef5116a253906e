package visited

import (
	"encoding/binary"
	"errors"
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

// askSMLC has an SMLC position a phone. An MSC asks on Ls, in the protocol that the SMLC is set to. An SGSN asks
// its radio side, and if that has no way of its own to the SMLC, speaks for it as an MSC would.
func (s *Switch) askSMLC(smlc *topology.Node, conn ran.Connection, request positioning.Request) (positioning.Estimate, error) {
	if ran.DomainOf(s.Node) == ran.Packet {
		if e, err := conn.PerformLocation(smlc, request); !errors.Is(err, ran.ErrNoSMLC) {
			return e, err
		}
	}
	bss := conn.Measurer()
	defer bss.Close()
	if s.Plan.LsOf(smlc) == topology.LsMAPDraft {
		return s.performLocation(smlc, request, bss)
	}
	return s.performLocationRequest(smlc, request, bss)
}

// LsAddress returns the switch's address for BSSAP-LE: an MSC's, or else that of a BSC.
func (s *Switch) LsAddress() sccp.Address {
	own := element.AddressOf(s.Node)
	own.SSN = [...]sccp.SSN{ran.Circuit: sccp.SSNMSCLE, ran.Packet: sccp.SSNBSCLE}[ran.DomainOf(s.Node)]
	return own
}

// PositioningLimit returns how long the switch waits for an estimate: as long on any interface as for performLocation.
func (s *Switch) PositioningLimit() time.Duration {
	_, usual := gsmmap.TimerMedium.Range()
	timers := s.Settings.Timers
	return timers.Get(topology.TimerName(gsmmap.PerformLocation.Name()), timers.Get(topology.TimerMedium, usual))
}

// performLocationRequest runs one positioning on a connection of its own (TS 49.031, 5.1).
func (s *Switch) performLocationRequest(smlc *topology.Node, request positioning.Request, bss positioning.BSS) (e positioning.Estimate, err error) {
	conn, err := s.Connect(element.AddressOf(smlc), s.LsAddress(), request.BSSAP())
	if err != nil {
		return e, err
	}
	defer conn.Close()
	for deadline := s.Loop.Now() + s.PositioningLimit(); err == nil; {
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
func (s *Switch) performLocation(smlc *topology.Node, request positioning.Request, bss positioning.BSS) (positioning.Estimate, error) {
	arg := &gsmmap.PerformLocationArg{GlobalCellID: ran.CGI(request.Cell).Octets()}
	arg.LCSQoS, arg.LCSPriority = request.MAP()
	if ta, err := bss.TimingAdvance(); err == nil {
		arg.TimingAdvance = new(gsmmap.TimingAdvance(ta))
	}
	d := s.MAP.Open(element.AddressOf(smlc), gsmmap.LocationSvcPositioningContext)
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
