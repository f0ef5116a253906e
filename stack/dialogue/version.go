package dialogue

import (
	"time"

	"coresim/internal/stack/mapcontext"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

const (
	// maxRemembered bounds the peers' versions that are kept. Many destinations are subscribers' numbers.
	maxRemembered = 1 << 16
	// rememberFor is how long a peer is taken at its word, after which it may have been upgraded.
	rememberFor = 24 * time.Hour
)

// lowest returns the oldest version of a context that the provider speaks, or 0 for none. The
// handover of version 1 is another procedure, and no form of the later one.
func lowest(id gsmmap.ContextID) gsmmap.Version {
	for v := gsmmap.Version(1); v <= gsmmap.NewestVersion; v++ {
		if _, ok := id.Newest().At(v); ok && (v > 1 || id != gsmmap.HandoverControlContext) {
			return v
		}
	}
	return 0
}

// needsVersion3 reports whether only version 3 can say in a context what an SGSN and its HLR have to.
func needsVersion3(id gsmmap.ContextID) bool {
	return id == gsmmap.LocationCancellationContext || id == gsmmap.MSPurgingContext ||
		id == gsmmap.SubscriberDataMngtContext || id == gsmmap.MWDMngtContext
}

// highest returns the newest version of a context that the node speaks with a subsystem.
func (p *Provider) highest(id gsmmap.ContextID, peer sccp.SSN) gsmmap.Version {
	newest := id.Newest().Version
	switch limit := p.cfg.MaxVersion; {
	case newest == 0:
		return gsmmap.NewestVersion - 1 // a private context, to which only the peer can object
	case mapcontext.IsCAP(id):
	case needsVersion3(id) && (peer == sccp.SSNSGSN || p.cfg.Address.SSN == sccp.SSNSGSN):
	case limit == 1 || limit == 2:
		if floor := lowest(id); floor < 3 {
			return min(newest, max(limit, floor))
		}
	}
	return newest
}

// supported returns the version to accept or offer for the context that the peer asks for, or 0.
func (d *Dialogue) supported(components []tcap.Component) gsmmap.Version {
	asked := d.context
	highest := d.provider.highest(asked.ID, d.Peer().SSN)
	if asked.ID == gsmmap.NetworkUnstructuredSSContext && !invokes(components, 0, gsmmap.OpProcessUnstructuredSSRequest) {
		highest = asked.ID.Newest().Version // see reachFor
	}
	if version := min(asked.Version, highest); d.provider.accepted[asked.ID] && version >= lowest(asked.ID) {
		return version
	}
	return 0
}

// reachFor opens in version 2 the USSD that the network starts, since version 1 has only the phone's.
func (d *Dialogue) reachFor(op *gsmmap.Operation) {
	if d.context == (gsmmap.Context{ID: gsmmap.NetworkUnstructuredSSContext, Version: 1}) &&
		!d.pinned && d.tc.State() == tcap.Idle && !d.tc.Queued() {
		if _, ok := formOf(op, 1); !ok {
			d.context.Version = 2
		}
	}
}

// onTheWire returns the name of a context, which in version 1 may be that of another.
func onTheWire(c gsmmap.Context) gsmmap.Context {
	c, _ = c.At(c.Version)
	return c
}

// fallbackVersion returns the version in which to try again after a refusal, or 0 for none (5.2.1).
func fallbackVersion(refusal *RefusalError) gsmmap.Version {
	next := refusal.Context
	switch refusal.Reason {
	case RefuseContext:
		next.Version = refusal.Offered.Version
		if refusal.Offered != next && refusal.Offered != onTheWire(next) {
			return 0
		}
	case RefuseVersionIncompatibility:
		next.Version = 1
	default:
		return 0
	}
	if floor := lowest(next.ID); floor == 0 || next.Version < floor || next.Version >= refusal.Context.Version {
		return 0
	}
	return next.Version
}

// destination is a context at a peer, however the peer's address is dressed.
type destination struct {
	peer    sccp.Address
	context gsmmap.ContextID
}

func (m *versionMemory) destinationOf(to *sccp.Address, id gsmmap.ContextID) destination {
	if m.owner != nil {
		to = new(m.owner(*to))
	}
	key := destination{sccp.Address{SSN: to.SSN}, id}
	if to.Title.Digits != "" {
		key.peer.Title.Digits, key.peer.Title.Plan = to.Title.Digits, to.Title.Plan
	} else {
		key.peer.PC = to.PC
	}
	return key
}

type knownVersion struct {
	version gsmmap.Version
	since   time.Duration
}

// versionMemory is the table of 5.2.2: the destinations that have asked for an older version. When
// the recent half is full, the older half is forgotten, which costs a refusal each and no more.
type versionMemory struct {
	recent, older map[destination]knownVersion
	owner         func(sccp.Address) sccp.Address // Config.Owner
}

// recall returns 0 for a destination of which nothing is known.
func (m *versionMemory) recall(to *sccp.Address, id gsmmap.ContextID, now time.Duration) gsmmap.Version {
	if m.recent == nil {
		return 0
	}
	key := m.destinationOf(to, id)
	known, ok := m.recent[key]
	if !ok {
		known = m.older[key]
	}
	if now-known.since >= rememberFor {
		return 0
	}
	return known.version
}

func (m *versionMemory) remember(to *sccp.Address, id gsmmap.ContextID, version gsmmap.Version, now time.Duration) {
	if m.recent == nil || len(m.recent) >= maxRemembered/2 {
		m.recent, m.older = map[destination]knownVersion{}, m.recent
	}
	m.recent[m.destinationOf(to, id)] = knownVersion{version, now}
}

func (m *versionMemory) forget(to *sccp.Address, id gsmmap.ContextID) {
	key := m.destinationOf(to, id)
	delete(m.recent, key)
	delete(m.older, key)
}

// heard learns from a dialogue that a peer opens in a later version than it was known to have.
func (m *versionMemory) heard(d *Dialogue, now time.Duration) {
	from := d.Peer()
	if known := m.recall(&from, d.context.ID, now); known != 0 && known < d.context.Version {
		m.forget(&from, d.context.ID)
	}
}
