package msc

import (
	"maps"
	"slices"
	"strings"

	"coresim/internal/element"
	"coresim/internal/kernel/event"
	"coresim/internal/ran/positioning"
	"coresim/nodes/internal/visited"
	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

// maxOrders bounds the measurements that wait for one LMU.
const maxOrders = 1024

// lmu is a location measurement unit that has attached here.
type lmu struct {
	rec    *visited.Record
	smlc   *topology.Node // that has accepted it, or is being asked to; nil for none
	orders int
}

// serveLocation sets up the MSC's part in location services.
func (m *msc) serveLocation() {
	m.lmus = map[topology.IMSI]*lmu{}
	element.Serve(m.Base, gsmmap.LCSInformationRequest, m.lcsInformationRequest)
	element.Serve(m.Base, gsmmap.LCSReset, m.lcsReset)
	m.ListenConnectionless(sccp.SSNMSCLE, m.receiveFromSMLC)
	if m.Register == nil {
		return
	}
	m.Register.OnContact(func(rec *visited.Record) {
		switch {
		case rec.Data == nil || !rec.Data.LMU:
		case rec.Switch == m.Switch:
			m.registerLMU(rec)
		default: // it has gone to another MSC of this VLR
			m.deregisterLMU(rec)
		}
	})
	m.Register.OnDetach(m.deregisterLMU)
	m.Register.OnRemoval(m.deregisterLMU)
}

// registerLMU tells the SMLC of an LMU, unless it knows. It does not block.
func (m *msc) registerLMU(rec *visited.Record) {
	smlc, unit := m.SMLCOf(rec.Cell), m.lmus[rec.IMSI]
	if unit != nil && unit.smlc != nil && unit.smlc != smlc { // it has moved to a cell of another
		m.reportOffline(unit.smlc, rec)
		unit.smlc = nil
	}
	if unit == nil || unit.rec != rec {
		unit = &lmu{rec: rec}
		m.lmus[rec.IMSI] = unit
	}
	switch {
	case smlc == nil || unit.smlc == smlc:
	case m.Plan.LsOf(smlc) == topology.LsBSSAPLE:
		m.sendToSMLC(smlc, rec, positioning.LMUMessage{Kind: positioning.LMUOnline}) // receiveFromSMLC has the answer
	default:
		unit.smlc = smlc
		m.Scope.Go(func() {
			_, err := dialogue.Call(m.MAP, element.AddressOf(smlc), gsmmap.LocationSvcLMUControlContext, gsmmap.LCSRegistration,
				&gsmmap.LCSRegistrationArg{IMSI: gsmmap.IMSI(rec.IMSI), MSCNumber: m.Number})
			if err != nil {
				unit.smlc = nil // the next contact tries again
			}
		})
	}
}

// deregisterLMU tells the SMLC that an LMU of this MSC is gone. It does not block.
func (m *msc) deregisterLMU(rec *visited.Record) {
	if unit := m.lmus[rec.IMSI]; unit != nil {
		delete(m.lmus, rec.IMSI)
		if unit.smlc != nil && !m.Down {
			m.reportOffline(unit.smlc, rec)
		}
	}
}

func (m *msc) reportOffline(smlc *topology.Node, rec *visited.Record) {
	if m.Plan.LsOf(smlc) == topology.LsBSSAPLE {
		m.sendToSMLC(smlc, rec, positioning.LMUMessage{Kind: positioning.LMUOffline})
		return
	}
	m.Scope.Go(func() {
		// If this is lost, the SMLC's next order finds out.
		_, _ = dialogue.Call(m.MAP, element.AddressOf(smlc), gsmmap.LocationSvcLMUControlContext, gsmmap.LCSDeregistration,
			&gsmmap.LCSDeregistrationArg{IMSI: gsmmap.IMSI(rec.IMSI)})
	})
}

func (m *msc) sendToSMLC(smlc *topology.Node, rec *visited.Record, message positioning.LMUMessage) {
	var lac uint16
	if rec.Cell != nil {
		lac = rec.Cell.LAC
	}
	m.SendConnectionless(element.AddressOf(smlc), m.LsAddress(), message.BSSAP(rec.IMSI, lac, true))
}

// resetLMUs registers again the LMUs whose IMSIs have one of the prefixes, or with none all of them.
func (m *msc) resetLMUs(prefixes []gsmmap.IMSI) {
	for _, imsi := range slices.Sorted(maps.Keys(m.lmus)) {
		unit := m.lmus[imsi]
		starts := func(prefix gsmmap.IMSI) bool { return strings.HasPrefix(string(imsi), string(prefix)) }
		if !m.Register.Holds(unit.rec) { // the VLR has restarted
			delete(m.lmus, imsi)
		} else if len(prefixes) == 0 || slices.ContainsFunc(prefixes, starts) {
			unit.smlc = nil
			m.registerLMU(unit.rec)
		}
	}
}

// ownSMLC returns who has sent something, if it is an SMLC of the MSC's cells. Nobody else commands its LMUs.
func (m *msc) ownSMLC(from sccp.Address) *topology.Node {
	for _, n := range m.Plan.Nodes() {
		if n.Type == topology.SMLC && m.SamePeer(from, element.AddressOf(n)) && element.ServedBy(m.Plan, m.Settings, n) {
			return n
		}
	}
	m.Dropf(from, "it is not the SMLC of this MSC")
	return nil
}

// lcsReset follows an SMLC's restart.
func (m *msc) lcsReset(d *dialogue.Dialogue, arg *gsmmap.LCSResetArg) (*gsmmap.None, error) {
	if smlc := m.ownSMLC(d.Peer()); smlc != nil {
		m.Events.Logf(m.Node.Name, event.Reset, "takes a reset from %s", smlc.Name)
		m.resetLMUs(arg.LMUList)
	}
	return nil, nil
}

// lcsInformationRequest passes an SMLC's order to an LMU.
func (m *msc) lcsInformationRequest(d *dialogue.Dialogue, arg *gsmmap.LCSInformationRequestArg) (*gsmmap.None, error) {
	if smlc := m.ownSMLC(d.Peer()); smlc != nil && arg.LMUApdu != nil {
		order, err := positioning.ParseLMUMessage(arg.LMUApdu.SignalInfo)
		if err != nil {
			m.Dropf(d.Peer(), "%v", err)
		} else if order.Kind == positioning.LMUMeasure {
			m.Scope.Go(func() { m.orderLMU(smlc, topology.IMSI(arg.IMSI), order) })
		}
	}
	return nil, nil
}

// receiveFromSMLC takes the connectionless messages of BSSAP-LE.
func (m *msc) receiveFromSMLC(from, called sccp.Address, in bssap.Message) {
	smlc := m.ownSMLC(from)
	if smlc == nil {
		return
	}
	switch in := in.(type) {
	case *bssap.Reset:
		m.SendConnectionless(from, called, new(bssap.ResetAcknowledge))
		m.resetLMUs(nil)
	case *bssap.ConnectionlessInformation:
		switch imsi, message, err := positioning.LMUMessageOf(in, in.Destination); {
		case err != nil:
			m.Dropf(from, "%v", err)
		case message.Kind == positioning.LMUMeasure:
			m.Scope.Go(func() { m.orderLMU(smlc, imsi, message) })
		case message.Kind == positioning.LMUAccepted && m.lmus[imsi] != nil:
			m.lmus[imsi].smlc = smlc
		}
	default:
		m.Dropf(from, "it has no use for %s", bssap.Name(in))
	}
}

// orderLMU pages an LMU, has it measure, and reports back. One that cannot be reached is reported as offline.
func (m *msc) orderLMU(smlc *topology.Node, imsi topology.IMSI, order positioning.LMUMessage) {
	unit, answer := m.lmus[imsi], order
	if unit == nil {
		m.reportOffline(smlc, &visited.Record{IMSI: imsi})
		return
	}
	if unit.orders == maxOrders {
		return
	}
	unit.orders++
	defer func() { unit.orders-- }()
	err := m.Register.Run(func() error {
		rec, err := m.Register.Reachable(imsi)
		if err != nil {
			return err
		}
		conn, err := m.Page(rec, gsmmap.AccessTypeSupplementaryService)
		if err == nil {
			defer conn.Release()
			answer, err = conn.Listen(order)
		}
		return err
	})
	switch {
	case err != nil:
		m.deregisterLMU(unit.rec)
	case m.Plan.LsOf(smlc) == topology.LsBSSAPLE:
		m.sendToSMLC(smlc, unit.rec, answer)
	default:
		// Nothing confirms a report, and the SMLC does without one that is lost.
		_, _ = dialogue.Call(m.MAP, element.AddressOf(smlc), gsmmap.LocationSvcLMUDataContext, gsmmap.LCSInformationReport,
			&gsmmap.LCSInformationReportArg{IMSI: gsmmap.IMSI(imsi), LMUApdu: answer.Draft()})
	}
}
