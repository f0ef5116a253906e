package api

import (
	"net"
	"testing"

	"coresim/internal/network"
	"coresim/topology"
)

func TestAClientNeedsAPasswordOffLoopback(t *testing.T) {
	g := &Gateway{Server: &Server{guard: &guard{address: &net.TCPAddr{IP: net.IPv4zero}}}}
	if g.proves("", new(topology.Client)) || g.proves("", &topology.Client{Password: "a"}) || !g.proves("a", &topology.Client{Password: "a"}) {
		t.Error("only the right password may pass")
	}
}

func TestMLPNamesItsOwnFlag(t *testing.T) {
	n, err := network.New(topology.Builtin(), network.Options{Wall: true})
	if err != nil {
		t.Fatal(err)
	}
	defer n.Close()
	g, err := ListenMLP(n, "0", nil)
	if err != nil {
		t.Fatal(err)
	}
	g.Serve()
	defer g.Close()
	rig{t, g.Server}.expect("POST /", 403, "is not this server's; have the client call localhost or the host in --mlp", "Host", "gmlc.example")
}
