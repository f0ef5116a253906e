package visited

import (
	"encoding/binary"
	"errors"

	"coresim/internal/element"
	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

// askSMLC has an SMLC position a phone. An MSC asks on Ls, in the protocol that the SMLC is set to. An SGSN asks
// its radio side, and if that has no way of its own to the SMLC, speaks for it as an MSC would. A BSC always has one.
func (s *Switch) askSMLC(smlc *topology.Node, conn ran.Connection, request positioning.Request) (positioning.Estimate, error) {
	direct, isDirect := conn.(ran.Direct)
	if !isDirect || ran.DomainOf(s.Node) == ran.Packet {
		if e, err := conn.PerformLocation(smlc, request); !errors.Is(err, ran.ErrNoSMLC) {
			return e, err
		}
	}
	bss := direct.Measurer()
	defer bss.Close()
	if s.Plan.LsOf(smlc) == topology.LsMAPDraft {
		return s.performLocation(smlc, request, bss)
	}
	return s.AskSMLC(smlc, s.LsAddress(), request, bss)
}

// LsAddress returns the switch's address for BSSAP-LE: an MSC's, or else that of a BSC.
func (s *Switch) LsAddress() sccp.Address {
	own := element.AddressOf(s.Node)
	own.SSN = [...]sccp.SSN{ran.Circuit: sccp.SSNMSCLE, ran.Packet: sccp.SSNBSCLE}[ran.DomainOf(s.Node)]
	return own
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
