package dialogue

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
	"time"

	"coresim/internal/kernel/sim"
	"coresim/stack/gsmmap"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

// anyID stands in an input for the id that the node chose last.
var anyID = tcap.TransactionID{Value: 0xfafbfcfd, Len: 4}

func idOctets(id tcap.TransactionID) []byte {
	return []byte{byte(id.Value >> 24), byte(id.Value >> 16), byte(id.Value >> 8), byte(id.Value)}
}

// FuzzProvider sends two messages to a node that performs everything and waits for an answer of its
// own. What it sends must be sound, and in the end it must hold nothing.
func FuzzProvider(f *testing.F) {
	for i, e := range exchanges {
		for version := range gsmmap.Version(3) {
			b := newBench(f, Config{MaxVersion: version}).withPeer(Config{MaxVersion: version})
			b.play(e, nil)
			last := *b.messages[len(b.messages)-1]
			if last.Type != tcap.Begin {
				last.DTID = anyID
			}
			first, _ := b.messages[0].Append(nil)
			second, _ := last.Append(nil)
			f.Add(uint8(i), uint8(version), second, first)
		}
	}
	f.Fuzz(func(t *testing.T, which, version uint8, first, second []byte) {
		b := newBench(t, Config{MaxVersion: gsmmap.Version(version % 3)})
		for _, c := range gsmmap.Contexts() {
			b.node.Accept(c.ID)
		}
		b.node.Handle(nil, func(_ *Dialogue, op *gsmmap.Operation, _ gsmmap.Value) (gsmmap.Value, error) {
			b.scopes[nodePC].Sleep(time.Duration(version/3) * time.Second)
			if i := slices.IndexFunc(exchanges, func(e exchange) bool { return e.op == op }); i >= 0 {
				return b.value(op.Result(), exchanges[i].result), nil
			}
			return nil, gsmmap.ErrSystemFailure
		})
		e := exchanges[int(which)%len(exchanges)]
		b.call(e.op, e.arg)
		for _, data := range [][]byte{first, second} {
			if len(data) > 0 && len(data) < 2000 {
				b.hearOctets(bytes.ReplaceAll(data, idOctets(anyID), idOctets(b.nodeID)))
			}
		}
		b.loop.RunFor(100 * time.Hour)
		b.wantIdle()
	})
}

// BenchmarkCall is one whole dialogue, at both ends: a Begin with checkIMEI and an End with its result.
func BenchmarkCall(b *testing.B) {
	for _, version := range []gsmmap.Version{3, 2, 1} {
		b.Run(fmt.Sprint("v", version), func(b *testing.B) {
			call := newCaller(b, version)
			b.ReportAllocs()
			for b.Loop() {
				call()
			}
		})
	}
}

func newCaller(t testing.TB, version gsmmap.Version) func() {
	loop := sim.New(sim.Config{})
	t.Cleanup(loop.Close)
	scope := loop.NewScope("both")
	var endpoint *sccp.Endpoint
	var inFlight mtp.Message
	arrive := func() { endpoint.Receive(inFlight) }
	endpoint = sccp.NewEndpoint(sccp.Config{Scope: scope, PC: nodePC, STP: nodePC, Transfer: func(m mtp.Message) {
		inFlight = m
		scope.After(0, arrive)
	}})
	node := NewProvider(Config{Scope: scope, SCCP: endpoint, Address: nodeAddress, MaxVersion: version})
	peer := NewProvider(Config{Scope: scope, SCCP: endpoint, Address: peerAddress})
	peer.Accept(equipment)
	arg := &gsmmap.CheckIMEIArg{IMEI: "350000000000010", RequestedEquipmentInfo: gsmmap.RequestedEquipmentInfoEquipmentStatus}
	result := &gsmmap.CheckIMEIRes{EquipmentStatus: new(gsmmap.EquipmentStatusWhiteListed)}
	Handle(peer, gsmmap.CheckIMEI, func(*Dialogue, *gsmmap.CheckIMEIArg) (*gsmmap.CheckIMEIRes, error) { return result, nil })
	procedure := func() {
		if _, err := Call(node, peerAddress, equipment, gsmmap.CheckIMEI, arg); err != nil {
			t.Error(err)
		}
	}
	return func() {
		scope.Go(procedure)
		loop.Settle()
	}
}
