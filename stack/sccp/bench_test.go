package sccp_test

import (
	"testing"

	"coresim/stack/mtp"
	"coresim/stack/sccp"
)

type counter int

func (c *counter) Unitdata(sccp.Unitdata)               { *c++ }
func (*counter) Notice(sccp.Unitdata, sccp.ReturnCause) {}

// exchange returns a function that sends one UDT from one endpoint and receives it at another.
func exchange(t testing.TB) (func(), *counter) {
	var delivered counter
	receiver := sccp.NewEndpoint(sccp.Config{PC: 2})
	receiver.Bind(sccp.SSNHLR, &delivered)
	sender := sccp.NewEndpoint(sccp.Config{PC: 1, Transfer: func(m mtp.Message) { receiver.Receive(m) }})
	u := sccp.Unitdata{Called: hlr, Calling: vlr, Data: make([]byte, 100)}
	return func() {
		if err := sender.Send(u); err != nil {
			t.Fatal(err)
		}
	}, &delivered
}

func TestOnlyTheMessageIsAllocated(t *testing.T) {
	once, delivered := exchange(t)
	if n := testing.AllocsPerRun(10, once); n != 1 || *delivered == 0 {
		t.Errorf("%v allocations, %d delivered", n, *delivered)
	}
}

func BenchmarkSendAndReceive(b *testing.B) {
	once, _ := exchange(b)
	b.ReportAllocs()
	for b.Loop() {
		once()
	}
}
