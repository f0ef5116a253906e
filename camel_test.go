package coresim_test

import (
	"context"
	"errors"
	"testing"

	"coresim"
	"coresim/stack/gsmmap"
	"coresim/stack/gsmmap/camel"
)

func TestAProgramSendsAndServesCAP(t *testing.T) {
	net := open(t, coresim.Options{Text: `
plmns: {home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}}
nodes:
  hlr1: {type: hlr, pc: 1, gt: "99910001"}
  vlr1: {type: vlr, pc: 2, gt: "99910002"}
  msc1: {type: msc, pc: 3, gt: "99910003"}
  mine: {type: scripted, pc: 4, gt: "99910004"}
  scf1: {type: scf, pc: 5, gt: "99910005"}
cells: {a1: {msc: msc1, lac: 1, ci: 1}}
subscribers:
  - {name: alice, imsi: "001010000000001", msisdn: "99910100001", camel: {scf: mine, phase: 2}}
  - {name: bob,   imsi: "001010000000002", msisdn: "99910100002"}
`})
	mine, err := net.Join("mine")
	succeeds(t, err)
	coresim.Handle(mine, camel.InitialDP, func(_ context.Context, d *coresim.Dialogue, arg *camel.InitialDPArg) (*gsmmap.None, error) {
		if from := camel.AddressOf(arg.CallingPartyNumber); from != gsmmap.International("99910100001") || arg.LocationInformation.VLRNumber.Digits != "99910002" {
			t.Errorf("the call is from %v, at %+v", from, arg.LocationInformation)
		}
		to := camel.International[camel.CalledPartyNumber]("99910100002")
		coresim.Start(d, camel.Connect, &camel.ConnectArg{DestinationRoutingAddress: camel.DestinationRoutingAddress{to}})
		return nil, nil
	})
	for _, line := range []string{"attach alice a1", "attach bob a1", "call alice 800"} {
		run(t, net, line)
	}
	if with := run(t, net, "show bob.call.with"); with.String() != "alice" {
		t.Errorf("bob talks to %v", with)
	}
	if _, err := coresim.Call(t.Context(), mine, "scf1", camel.InitialDP, &camel.InitialDPArg{ServiceKey: 7}); !errors.Is(err, camel.ErrMissingCustomerRecord) {
		t.Errorf("got %v", err)
	}
}
