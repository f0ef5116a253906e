package sigtran

import (
	"fmt"

	"coresim/stack/m3ua"
	"coresim/topology"
)

// Status is a link at one moment. It shares nothing that the link changes, so it may leave the loop.
type Status struct {
	Name      string
	Address   topology.Address
	Listening bool
	Role      topology.Role
	Up        bool
	Problem   string // why the last connection failed or ended, since the link last came up

	Peers   []PeerStatus
	Servers []m3ua.ServerStatus // at the end that answers

	m3ua.Counters
	Connections uint64 // made or accepted
	Refused     uint64 // connections turned away

	PathFailures uint64 // of SCTP
	Misuses      Misuses
}

// PeerStatus is one association.
type PeerStatus struct {
	Name   string
	State  m3ua.State
	Queued int    // octets that wait to be sent
	Paths  []Path // of SCTP
}

// Status describes the link.
func (l *Link) Status() Status {
	s := Status{
		Name: l.cfg.Name, Address: l.Address(), Listening: l.cfg.listens, Role: l.cfg.Role,
		Up: l.Up(), Problem: l.problem,
		Counters: l.machine.Counters(), Connections: l.connections, Refused: l.refused, PathFailures: l.pathFailures, Misuses: l.misuses,
	}
	for reason, n := range l.drops {
		s.Drops[reason] += n
	}
	for _, c := range l.conns {
		if !c.ended {
			s.Peers = append(s.Peers, PeerStatus{c.association.Name(), c.association.State(), c.waiting(), c.paths})
		}
	}
	if gateway, ok := l.machine.(*m3ua.Gateway); ok {
		s.Servers = gateway.Servers()
	}
	return s
}

// WhyDown says why a link is not up, and what to check.
func (s *Status) WhyDown() string {
	switch {
	case s.Problem != "":
		return s.Problem
	case len(s.Peers) > 0:
		return fmt.Sprintf("no ASP has become active with %s; compare the role, routing_context and traffic_mode of both ends", s.Peers[0].Name)
	case s.Listening:
		return fmt.Sprintf("no ASP has become active at %v; check that the peer runs, and connects to that address", s.Address)
	}
	return fmt.Sprintf("%v has not answered yet; check the address, the route to it and any firewall", s.Address)
}
