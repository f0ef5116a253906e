// Package sigtran joins M3UA on real sockets to a loop on the wall clock. Goroutines read and write
// the sockets; everything else, every method of a Link and every callback, runs on the loop.
// A Service does the same for the clients that a node serves over TCP.
package sigtran

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"coresim/internal/element/store"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/topology"
)

// The bounds of a link.
const (
	// MaxMessage is the size of the longest M3UA message, either way.
	MaxMessage = 16 << 10

	defaultMaxPeers = 64
	defaultMaxQueue = 8 << 20   // octets of DATA that wait for one peer
	managementRoom  = 256 << 10 // beyond that, for management messages
	maxPointCodes   = 256       // that one link registers

	defaultStall = 10 * time.Second // a peer may take nothing for this long
	linger       = time.Second      // a peer has this long to close its side after ours
	dialTimeout  = 5 * time.Second
	firstBackoff = 100 * time.Millisecond
	maxBackoff   = 5 * time.Second
)

// Peer is the association that a message came by. Its Send answers by the same way. It stays safe
// to use after the association has ended.
type Peer = *m3ua.Association

// Config describes a link that package topology has checked. Only Name and one of Listen and Connect are needed. The fields from
// Context to Rearranged are those of m3ua.Config.
type Config struct {
	Name    string
	Listen  topology.Address // port 0 takes any
	Connect topology.Address
	Local   topology.Address // with Connect: the address to connect from
	Allow   []netip.Prefix   // with Listen: who may connect; empty for all
	Role    topology.Role    // by default a gateway if it listens, and otherwise an ASP

	Context      m3ua.Optional[m3ua.RoutingContext]
	MoreContexts m3ua.RoutingContexts
	ContextOf    map[mtp.PointCode]m3ua.RoutingContext
	Register     bool
	PointCodes   []mtp.PointCode
	Mode         m3ua.TrafficMode
	Appearance   m3ua.Optional[m3ua.NetworkAppearance]
	ASPID        m3ua.Optional[m3ua.ASPID]
	Timers       m3ua.Timers
	NoCapture    bool
	Reachable    func(mtp.PointCode) bool
	Deliver      func(m mtp.Message, from Peer)
	Undelivered  func(m mtp.Message, why error)
	Indicate     func(m3ua.Indication)
	Changed      func(up bool)
	Rearranged   func()

	// Pending, if set, returns what must be kept before anything that is queued now may leave.
	Pending func() *store.Commit

	MaxPeers int           // connections of a listener; 64 if zero
	MaxQueue int           // octets that wait for one peer; 8 MiB if zero
	Stall    time.Duration // a peer that takes nothing for this long is dropped; 10 s if zero
}

// settings is a Config with its defaults.
type settings struct {
	Config
	listens bool
	address topology.Address // Listen or Connect
}

func (c Config) settings() settings {
	s := settings{Config: c, listens: c.Listen.Hosts != nil}
	s.MaxPeers, s.MaxQueue = cmp.Or(c.MaxPeers, defaultMaxPeers), cmp.Or(c.MaxQueue, defaultMaxQueue)
	s.Stall = cmp.Or(c.Stall, defaultStall)
	s.PointCodes = slices.Compact(slices.Sorted(slices.Values(c.PointCodes)))
	if s.listens {
		s.address, s.Role = c.Listen, cmp.Or(c.Role, topology.Gateway)
	} else {
		s.address, s.Role = c.Connect, cmp.Or(c.Role, topology.ASP)
	}
	return s
}

// asks reports whether this end is driven by an m3ua.ASP.
func (s *settings) asks() bool {
	return s.Role == topology.ASP || s.Role == topology.IPSP && !s.listens
}

func allows(list []netip.Prefix, ip netip.Addr) bool {
	return len(list) == 0 || slices.ContainsFunc(list, func(p netip.Prefix) bool { return p.Contains(ip.WithZone("")) })
}

func (s *settings) checkRegistration() error {
	switch {
	case !s.Register:
	case s.Context.Set:
		return errors.New("give either register or a routing context: registration chooses the context")
	case len(s.PointCodes) == 0 || len(s.PointCodes) > maxPointCodes:
		return fmt.Errorf("register needs 1 to %d local point codes, and there are %d", maxPointCodes, len(s.PointCodes))
	}
	return nil
}
