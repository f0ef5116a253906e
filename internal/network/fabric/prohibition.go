package fabric

import (
	"coresim/internal/network/sigtran"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
)

const (
	maxProhibitions = 1024
	// maxManagementOctets is more than an SSP needs with two titles, and less than most TCAP messages have.
	maxManagementOctets = 64
)

// prohibition is an SSP from a peer. A peer that restarts has its subsystems in service and sends no SSA
// (Q.714, 5.2.3), and the link may stay up through it all, so an SSP must not outlive its association.
type prohibition struct {
	by      sigtran.Peer
	doubted bool // the link's peers have changed since, so the sender may be back before it was missed
}

// watchProhibitions looks at each message from the link.
func (l *link) watchProhibitions(peer sigtran.Peer, m *mtp.Message) {
	if p := l.prohibitions[m.OPC]; p != nil && p.doubted && p.by != peer {
		l.lift(m.OPC)
	}
	if m.SI != mtp.ServiceSCCP || len(m.Data) > maxManagementOctets {
		return
	}
	var room [2 * maxTitleDigits]byte
	if called, _, err := sccp.CalledOf(m, room[:0]); err != nil || called.SSN != sccp.SSNManagement {
		return
	}
	carrier, _ := sccp.Parse(m.Data, m.Variant) // a faulty one has no data
	if news, err := sccp.ParseManagement(carrier.Data, m.Variant); err == nil && news.Type == sccp.SSP && len(l.prohibitions) < maxProhibitions {
		l.prohibitions[news.PC] = &prohibition{by: peer}
	}
}

func (l *link) reviewProhibitions() {
	for pc, p := range l.prohibitions {
		if p.doubted = true; p.by.State() != m3ua.Active {
			l.lift(pc)
		}
	}
}

func (l *link) lift(pc mtp.PointCode) {
	delete(l.prohibitions, pc)
	l.fabric.resume(pc)
}
