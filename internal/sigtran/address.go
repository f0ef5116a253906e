package sigtran

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"
)

// address is a transport, one or more hosts, and a port.
type address struct {
	sctp  bool
	hosts []string
	port  uint16
}

func parseAddress(text string) (address, error) {
	bad := func(why string) error {
		return fmt.Errorf("%q %s; write tcp://host:port or sctp://host1,host2:port", text, why)
	}
	scheme, rest, _ := strings.Cut(text, "://")
	if scheme != "tcp" && scheme != "sctp" {
		return address{}, bad("starts with neither tcp:// nor sctp://")
	}
	colon := strings.LastIndexByte(rest, ':')
	port, err := strconv.ParseUint(rest[colon+1:], 10, 16)
	if colon < 0 || err != nil {
		return address{}, bad("does not end in a port from 0 to 65535")
	}
	a := address{sctp: scheme == "sctp", port: uint16(port)}
	for host := range strings.SplitSeq(rest[:colon], ",") {
		if host == "" {
			return address{}, bad("lacks a host (0.0.0.0 listens on every address)")
		}
		host, _, err := net.SplitHostPort(host + ":0")
		if err != nil || host == "" || strings.ContainsAny(host, "/@ ") {
			return address{}, bad("has a faulty host (an IPv6 address goes in brackets)")
		}
		a.hosts = append(a.hosts, host)
	}
	if len(a.hosts) > 1 && !a.sctp {
		return address{}, bad("has several hosts, which only SCTP can use")
	}
	return a, nil
}

func (a address) String() string {
	scheme := "tcp://"
	if a.sctp {
		scheme = "sctp://"
	}
	hosts := slices.Clone(a.hosts)
	for i, host := range hosts {
		if strings.Contains(host, ":") {
			hosts[i] = "[" + host + "]"
		}
	}
	return scheme + strings.Join(hosts, ",") + ":" + strconv.Itoa(int(a.port))
}

// hostPort returns the first host and the port, as package net takes them.
func (a address) hostPort() string { return net.JoinHostPort(a.hosts[0], strconv.Itoa(int(a.port))) }

// resolve returns one IP address for each host, IPv4 if it has one.
func (a address) resolve(ctx context.Context) ([]net.IPAddr, error) {
	var list []net.IPAddr
	for _, host := range a.hosts {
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
