package sigtran

import (
	"bytes"
	"encoding/binary"
	"errors"
	"net/netip"
	"testing"

	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/topology"
)

var anyTCP, anySCTP = at(topology.TCP, 0, "127.0.0.1"), at(topology.SCTP, 0, "127.0.0.1")

func at(transport topology.Transport, port uint16, hosts ...string) topology.Address {
	return topology.Address{Transport: transport, Hosts: hosts, Port: port}
}

func TestOverTCP(t *testing.T) { testTransport(t, anyTCP) }

// testTransport runs what must hold on every transport.
func testTransport(t *testing.T, listen topology.Address) {
	for name, test := range map[string]func(*rig, topology.Address){
		"roles": roles, "back to back": backToBack, "sizes": sizes, "reconnection": reconnection,
		"shutdown": shutdown, "registered peers": registeredPeers, "allow": allow,
	} {
		t.Run(name, func(t *testing.T) { test(newRig(t), listen) })
	}
}

func roles(r *rig, listen topology.Address) {
	for _, roles := range [][2]topology.Role{
		{"", ""}, {topology.ASP, topology.Gateway}, {topology.IPSP, topology.IPSP}, {topology.IPSPDouble, topology.IPSPDouble},
	} {
		a, b := r.pair(Config{Listen: listen, Role: roles[0]}, Config{Role: roles[1]})
		r.crosses(a, b, 1, 2)
		r.crosses(b, a, 2, 1)
		r.shutDown(b)
		r.until("the listener is down", func() bool { return !a.Up() })
		if s := a.Status(); s.DataIn != 1 || s.DataOut != 1 || s.Connections != 1 || s.Drops != (m3ua.Counters{}).Drops {
			r.Errorf("%v: %+v", roles, s)
		}
	}
}

func numbered(i int) []byte {
	return binary.BigEndian.AppendUint32(bytes.Repeat([]byte{byte(i)}, i%2*90+i%7), uint32(i))
}

// backToBack looks at the messages only after the last has come, when a reused buffer would show.
func backToBack(r *rig, listen topology.Address) {
	const count = 20000
	a, b := r.pair(Config{Listen: listen}, Config{})
	for i := range count {
		r.must(b.Send(mtp.Message{SLS: 5, Data: numbered(i)}))
		r.until("the peer caught up", func() bool { return i%400 > 0 || len(a.got) == i+1 })
	}
	r.until("all arrived", func() bool { return len(a.got) == count })
	for i, m := range a.got {
		if !bytes.Equal(m.Data, numbered(i)) {
			r.Fatalf("message %d is %x", i, m.Data)
		}
	}
}

func sizes(r *rig, listen topology.Address) {
	a, b := r.pair(Config{Listen: listen}, Config{})
	longest := bytes.Repeat([]byte{7}, MaxMessage-24)
	if err := b.Send(mtp.Message{Data: append(longest, 7)}); !errors.Is(err, m3ua.ErrTooLong) {
		r.Errorf("one octet too many: %v", err)
	}
	for range 5 {
		r.must(errors.Join(b.Send(mtp.Message{Data: longest}), b.Send(mtp.Message{})))
	}
	r.until("all arrived", func() bool { return len(a.got) == 10 })
	for i, m := range a.got {
		if !bytes.Equal(m.Data, longest[:len(longest)*(1-i%2)]) {
			r.Errorf("message %d has %d octets", i, len(m.Data))
		}
	}
}

func reconnection(r *rig, listen topology.Address) {
	a, b := r.pair(Config{Listen: listen}, Config{Register: true, PointCodes: []mtp.PointCode{2}})
	a.Close()
	r.noted("caller: cannot connect to " + a.Address().String())
	if err := b.Send(transfer(2, 1)); !errors.Is(err, m3ua.ErrInactive) || b.Available(1) || b.backoff <= firstBackoff {
		r.Errorf("while the listener is away: %v, and a back-off of %v", err, b.backoff)
	}
	a = r.open(Config{Name: "again", Listen: a.Address()})
	r.until("the link is back", b.Up)
	r.crosses(a, b, 1, 2)
}

func shutdown(r *rig, listen topology.Address) {
	for _, listenerFirst := range []bool{false, true} {
		stays, leaves := r.pair(Config{Listen: listen}, Config{})
		if r.notes = nil; listenerFirst {
			stays, leaves = leaves, stays
		}
		for range 500 {
			r.must(leaves.Send(transfer(1, 2)))
		}
		r.shutDown(leaves)
		r.noted("has ended: the peer closed it")
		r.noted(map[bool]string{false: "listener: 127.0.0.1:", true: "caller: our ASP at"}[listenerFirst])
		if len(stays.got) != 500 || stays.Up() {
			r.Errorf("%d messages arrived", len(stays.got))
		}
		stays.Close()
	}
}

func registeredPeers(r *rig, listen topology.Address) {
	center, vlr := r.pair(Config{Listen: listen}, Config{Register: true, PointCodes: []mtp.PointCode{900, 901}})
	hlr := r.open(Config{Name: "hlr", Connect: center.Address(), Register: true, PointCodes: []mtp.PointCode{101}})
	r.until("the HLR is up", hlr.Up)
	r.crosses(center, hlr, 1, 101)
	r.crosses(center, vlr, 1, 901)
	if s := center.Status(); len(s.Peers) != 2 || len(s.Servers) != 4 {
		r.Errorf("%+v", s)
	}
}

func allow(r *rig, listen topology.Address) {
	prefixes := func(second string) []netip.Prefix {
		return []netip.Prefix{netip.MustParsePrefix("127.0.0.2/32"), netip.MustParsePrefix(second)}
	}
	a := r.open(Config{Name: "listener", Listen: listen, Allow: prefixes("127.1.0.0/16")})
	stranger := r.open(Config{Name: "stranger", Connect: a.Address()})
	r.noted("refused a connection: 127.0.0.1 is not on the allow list")
	if s := a.Status(); stranger.Up() || s.Refused == 0 || s.Connections != 0 {
		r.Errorf("%+v", s)
	}
	r.pair(Config{Listen: listen, Allow: prefixes("127.0.0.0/31")}, Config{})
}

// BenchmarkEcho times a question and its answer, 64 in flight, with both ends on one loop.
func BenchmarkEcho(b *testing.B) {
	r := newRig(b)
	m, sent, answered := mtp.Message{Data: make([]byte, 120)}, 0, 0
	_, caller := r.pair(
		Config{Listen: anyTCP, Deliver: func(m mtp.Message, from Peer) { _ = from.Send(m) }},
		Config{Deliver: func(m mtp.Message, from Peer) {
			if answered++; sent < b.N {
				sent++
				_ = from.Send(m)
			}
		}})
	b.ReportAllocs()
	b.ResetTimer()
	for ; sent < min(64, b.N); sent++ {
		r.must(caller.Send(m))
	}
	r.until("all were answered", func() bool { return answered == b.N })
}
