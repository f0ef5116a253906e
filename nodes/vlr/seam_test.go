package vlr_test

import (
	"errors"
	"testing"
	"time"

	"coresim/internal/ran"
	"coresim/internal/stack/auth"
	"coresim/internal/testkit/commandtest"
	"coresim/topology"
)

// farPhone is a connection with no simulated phone behind it, as one through a real BSC would be.
type farPhone struct {
	ran.Connection // any other message would panic
	cell           *topology.Cell
	keys           *auth.Functions
	card           auth.USIM
	tmsi           ran.TMSI
}

func (p *farPhone) Cell() *topology.Cell { return p.cell }

func (*farPhone) IdentifyEquipment() (topology.IMEISV, error) { return "3520990017614823", nil }

func (p *farPhone) Authenticate(c ran.Challenge) (ran.Answer, error) {
	response := p.card.Authenticate(p.keys, c.RAND, c.AUTN)
	return ran.Answer{Outcome: response.Outcome, RES: response.RES}, nil
}

func (p *farPhone) AcceptUpdate(_ ran.UpdateKind, tmsi ran.TMSI, _ time.Duration) error {
	p.tmsi = tmsi
	return nil
}

func TestALocationUpdateNeedsOnlyAConnection(t *testing.T) {
	r := commandtest.New(t, topology.Builtin(), 1)
	alice, _ := r.Topology.SubscriberByName("alice")
	phone := &farPhone{cell: r.Topology.Cell("a1"), keys: auth.NewFunctions(alice.Range.Profile.CardSecrets())}
	node, _ := r.Node("msc1")
	msc, err := node.(ran.Switch), errors.New("the update has not ended")
	r.Loop.NewScope("bsc").Go(func() {
		err = msc.Run(func() error { return msc.Update(phone, ran.UpdateRequest{Identity: ran.Identity{IMSI: alice.IMSI()}}) })
	})
	r.Loop.Settle()
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{"hlr1.alice.vlr": "vlr1", "vlr1.alice.tmsi": phone.tmsi.String(), "alice.state": "off"} {
		if got := r.Value(path).Text; got != want || got == "" {
			t.Errorf("%s is %q, want %q", path, got, want)
		}
	}
}
