package api

import (
	"net"
	"testing"

	"coresim/topology"
)

func TestAClientNeedsAPasswordOffLoopback(t *testing.T) {
	g := &Gateway{Server: &Server{guard: &guard{address: &net.TCPAddr{IP: net.IPv4zero}}}}
	if g.proves("", new(topology.Client)) || g.proves("", &topology.Client{Password: "a"}) || !g.proves("a", &topology.Client{Password: "a"}) {
		t.Error("only the right password may pass")
	}
}
