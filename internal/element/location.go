package element

import (
	"slices"
	"time"

	"coresim/internal/ran/positioning"
	"coresim/stack/bssap"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

// ServedBy reports whether an SMLC positions the phones of an MSC, in all of its cells or in some.
func ServedBy(plan Plan, msc, smlc *topology.Node) bool {
	return msc.SMLC == smlc || slices.ContainsFunc(plan.Cells(), func(c *topology.Cell) bool { return c.MSC != nil && c.MSC.GT == msc.GT && c.SMLC == smlc })
}

// ESRKs allocates North American emergency services routing keys. They go round, so that a late request by a key
// does not meet its next user.
type ESRKs struct{ next int }

// Allocate returns a key of the pool that is not taken; nothing if all are.
func (k *ESRKs) Allocate(pool topology.Pool, taken func(topology.E164) bool) topology.E164 {
	for range pool.Count {
		key := pool.At(k.next % pool.Count)
		if k.next++; !taken(key) {
			return key
		}
	}
	return ""
}

// PositioningLimit returns how long the node waits for an estimate: as long on any interface as for performLocation.
func (b *Base) PositioningLimit() time.Duration {
	_, usual := gsmmap.TimerMedium.Range()
	timers := b.Settings.Timers
	return timers.Get(topology.TimerName(gsmmap.PerformLocation.Name()), timers.Get(topology.TimerMedium, usual))
}

// AskSMLC runs one positioning on a connection of its own, as an MSC does on Ls and a BSC on Lb (TS 49.031, 5.1).
func (b *Base) AskSMLC(smlc *topology.Node, own sccp.Address, request positioning.Request, bss positioning.BSS) (e positioning.Estimate, err error) {
	conn, err := b.Connect(AddressOf(smlc), own, request.BSSAP())
	if err != nil {
		return e, err
	}
	defer conn.Close()
	for deadline := b.Loop.Now() + b.PositioningLimit(); err == nil; {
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
