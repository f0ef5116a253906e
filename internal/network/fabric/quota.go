package fabric

import (
	"maps"

	"coresim/internal/network/sigtran"
	"coresim/stack/m3ua"
	"coresim/stack/tcap"
)

// The dialogues that peers may have open here. Each can hold a coroutine until a timer runs out.
const (
	dialoguesPerPeer = 30_000
	dialoguesPerLink = 100_000
)

// arrival is where the message that is being delivered has come from; nothing, if from within.
type arrival struct {
	link *link
	peer sigtran.Peer
}

// Quota returns what a dialogue that begins now is charged to.
func (ls *Links) Quota() *tcap.Quota {
	a, l := ls.arriving, ls.arriving.link
	if l == nil {
		return nil
	}
	q := l.quotas[a.peer]
	if q == nil {
		maps.DeleteFunc(l.quotas, func(peer sigtran.Peer, _ *tcap.Quota) bool { return peer.State() == m3ua.Down })
		q = &tcap.Quota{Max: dialoguesPerPeer, Within: &l.quota}
		l.quotas[a.peer] = q
	}
	return q
}
