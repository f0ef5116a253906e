package smlc

import (
	"errors"
	"maps"
	"time"

	"coresim/internal/element"
	"coresim/internal/kernel/event"
	"coresim/internal/ran/positioning"
	"coresim/stack/bssap"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

// peerLimit is how long the SMLC waits for each step of an MSC's.
const peerLimit = 5 * time.Second

var errNotMeasured = errors.New("the BSS has not measured")

func (s *smlc) serveBSSAP() {
	s.ListenConnectionless(s.Node.SSN, func(from, called sccp.Address, m bssap.Message) { s.Scope.Go(func() { s.receive(from, called, m) }) })
	s.SCCP.Listen(s.Node.SSN, func(conn *sccp.Conn, data []byte) { s.Scope.Go(func() { s.serveConnection(conn, data) }) })
}

// sendToMSC sends a connectionless message to an MSC's BSSAP-LE.
func (s *smlc) sendToMSC(msc sccp.Address, m bssap.Message) {
	if msc.SSN != sccp.SSNBSCLE {
		msc.SSN = sccp.SSNMSCLE
	}
	s.SendConnectionless(msc, element.AddressOf(s.Node), m)
}

// serveConnection runs one positioning (TS 49.031, 5.1).
func (s *smlc) serveConnection(offered *sccp.Conn, data []byte) {
	// BSSAP-LE has a cause for this, and an MSC that is told need not hold the phone's channel until its timer runs out.
	if s.admit(topology.ClassPositioning, "refused") != nil {
		refusal, _ := bssap.EncodeLE(&bssap.PerformLocationResponse{Cause: &bssap.LCSCause{Value: bssap.LCSCongestion}}) // it has no field that could be wrong
		_ = offered.Refuse(sccp.RefusalSubsystemCongestion, refusal)                                                     // nor is it too long
		return
	}
	conn, err := s.Accept(offered, data)
	if err != nil {
		return
	}
	defer conn.Close()
	first, _ := conn.Receive(s.Loop.Now() + peerLimit)
	response := &bssap.PerformLocationResponse{Cause: &bssap.LCSCause{Value: bssap.LCSProtocolError}}
	if asked, ok := first.(*bssap.PerformLocationRequest); ok {
		response = positioning.Response(s.performLocationRequest(conn, asked))
	}
	// It is for the MSC to release the connection.
	for err, deadline := conn.Send(response), s.Loop.Now()+peerLimit; err == nil; {
		_, err = conn.Receive(deadline)
	}
}

func (s *smlc) performLocationRequest(conn *element.Connection, asked *bssap.PerformLocationRequest) (positioning.Estimate, error) {
	request, err := positioning.RequestOf(asked)
	if err != nil {
		return positioning.Estimate{}, err
	}
	if request.Cell = s.cellOf(*asked.Cell); request.Cell == nil {
		s.Events.Logf(s.Node.Name, event.Positioning, "no position in the cell with LAC %d and CI %d; add it to the cells of the network file",
			asked.Cell.LAC, asked.Cell.ID)
		return positioning.Estimate{}, errUnknownCell
	}
	bss := &remoteBSS{smlc: s, conn: conn, cell: request.Cell}
	if asked.APDU != nil {
		given, _ := asked.APDU.Message() // if it cannot be read, the SMLC asks
		bss.given, _ = given.(*bssap.TALayer3)
	}
	return s.locate(request, bss)
}

var errUnknownCell = positioning.Failure(gsmmap.PositionMethodFailureDiagnosticPositionMethodNotAvailableInLocationArea)

// cellOf takes a cell without a PLMN to lie in the SMLC's own.
func (s *smlc) cellOf(id bssap.Cell) *topology.Cell {
	if id.Form != bssap.CellGlobal && id.Form != bssap.CellInArea {
		return nil
	}
	return s.cells[positioning.CGIOf(id, s.Node.PLMN)]
}

// remoteBSS asks for measurements in BSSLAP (TS 48.071, 4.2).
type remoteBSS struct {
	*smlc
	conn    *element.Connection
	cell    *topology.Cell
	given   *bssap.TALayer3
	aborted bool
}

// ask returns the BSS's answer, or nil.
func (b *remoteBSS) ask(request bssap.Message) bssap.Message {
	if b.aborted || b.conn.SendBSSLAP(request) != nil {
		return nil
	}
	in, _ := b.conn.Receive(b.Loop.Now() + peerLimit)
	info, ok := in.(*bssap.ConnectionOrientedInformation)
	if b.aborted = !ok; b.aborted {
		return nil
	}
	answer, _ := info.APDU.Message()
	return answer
}

func (b *remoteBSS) TimingAdvance() (bssap.TimingAdvance, error) {
	if b.given != nil {
		return b.given.TimingAdvance, nil
	}
	// A timing advance from another mast says nothing about this one.
	if answer, ok := b.ask(new(bssap.TARequest)).(*bssap.TAResponse); ok && uint16(answer.Cell) == b.cell.CI {
		return answer.TimingAdvance, nil
	}
	return 0, errNotMeasured
}

func (b *remoteBSS) OrderBursts() (bssap.ChannelDescription, error) {
	if answer, ok := b.ask(new(bssap.UTDOARequest)).(*bssap.UTDOAResponse); ok {
		return answer.Channel, nil
	}
	return bssap.ChannelDescription{}, errNotMeasured
}

// receive takes a connectionless message.
func (s *smlc) receive(from, called sccp.Address, in bssap.Message) {
	switch in := in.(type) {
	case *bssap.ResetAcknowledge:
	case *bssap.Reset:
		if s.admit(topology.ClassLMUControl, "ignored") == nil {
			maps.DeleteFunc(s.lmus, func(_ topology.IMSI, msc sccp.Address) bool { return s.SamePeer(msc, from) })
			s.SendConnectionless(from, called, new(bssap.ResetAcknowledge))
		}
	case *bssap.ConnectionlessInformation:
		if imsi, message, err := positioning.LMUMessageOf(in, in.Source); err != nil {
			s.Dropf(from, "%v", err)
		} else {
			s.receiveFromLMU(from, called, imsi, in.Destination.Area.LAC, message)
		}
	default:
		s.Dropf(from, "it has no use for %s", bssap.Name(in))
	}
}

func (s *smlc) receiveFromLMU(from, called sccp.Address, imsi topology.IMSI, lac uint16, message positioning.LMUMessage) {
	class := topology.ClassLMUData
	if message.Kind < positioning.LMUMeasure {
		class = topology.ClassLMUControl
	}
	if s.admit(class, "ignored") != nil {
		return
	}
	switch message.Kind {
	case positioning.LMUOnline:
		answer := positioning.LMUMessage{Kind: positioning.LMUAccepted}
		if s.register(imsi, from) != nil {
			answer.Kind = positioning.LMURefused
		}
		s.SendConnectionless(from, called, answer.BSSAP(imsi, lac, false))
	case positioning.LMUOffline:
		_ = s.deregister(imsi, from) // nothing answers this
	default:
		s.takeReport(imsi, from, message)
	}
}
