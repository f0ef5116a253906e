package sigtran

import (
	"context"
	"net"
	"net/netip"
	"slices"
	"strconv"

	"coresim/topology"
)

// hostPort returns the first host and the port, as package net takes them.
func hostPort(a topology.Address) string {
	return net.JoinHostPort(a.Hosts[0], strconv.Itoa(int(a.Port)))
}

// resolve returns one IP address for each host, IPv4 if it has one.
func resolve(ctx context.Context, a topology.Address) ([]net.IPAddr, error) {
	var list []net.IPAddr
	for _, host := range a.Hosts {
		found, err := net.DefaultResolver.LookupIPAddr(ctx, host)
		if err != nil {
			return nil, err
		}
		list = append(list, found[max(0, slices.IndexFunc(found, isIPv4))])
	}
	return list, nil
}

func isIPv4(ip net.IPAddr) bool { return ip.IP.To4() != nil }

func unmapped(a netip.AddrPort) netip.AddrPort { return netip.AddrPortFrom(a.Addr().Unmap(), a.Port()) }
