package network

import (
	"context"
	"slices"
	"time"

	"coresim/internal/element/store"
	"coresim/internal/element/tcpserver"
	"coresim/internal/network/sigtran"
)

// Servers returns those of the nodes that serve clients over TCP, in the order of the file.
func (n *Network) Servers() (servers []*tcpserver.Server) {
	for _, simulated := range n.Nodes() {
		if owner, ok := simulated.(tcpserver.Owner); ok && owner.Server() != nil {
			servers = append(servers, owner.Server())
		}
	}
	return servers
}

// openServers shows the servers' messages to the faults and, on the wall clock, has them listen. It passes over
// those that are open.
func (n *Network) openServers(open ...*tcpserver.Server) error {
	for _, server := range n.Servers() {
		if slices.Contains(open, server) {
			continue
		}
		n.Faults.Watch(server)
		if n.Loop.Wall() {
			service, err := sigtran.Serve(n.Loop, server, func() *store.Commit { return n.Disk.Pending() })
			if err != nil {
				return err
			}
			n.services = append(n.services, service)
		}
	}
	return nil
}

// DisconnectClients takes leave of the servers' clients, and drives the loop until they have had what was queued.
func (n *Network) DisconnectClients() {
	const limit = 2 * time.Second
	for _, service := range n.services {
		service.Stop()
	}
	n.Loop.NewScope("disconnect").RunUntil(context.Background(), limit, func() bool {
		return !slices.ContainsFunc(n.services, func(s *sigtran.Service) bool { return !s.Stopped() })
	})
}
