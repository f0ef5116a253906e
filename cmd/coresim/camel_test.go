package main

import (
	"fmt"
	"path/filepath"
	"testing"

	"coresim/internal/testkit/fixture"
)

func TestAPrepaidCallBetweenTwoProcessesIsCutAndItsBalanceKept(t *testing.T) {
	fixture.Long(t)
	t.Parallel()
	file := func(address string) string {
		return tempFile(t, "prepaid.yaml", fmt.Sprintf(`
plmns: {home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}}
links: {lab: {listen: %q}}
nodes:
  hlr1: {type: hlr, pc: 1, gt: "99910001"}
  vlr1: {type: vlr, pc: 2, gt: "99910002"}
  msc1: {type: msc, pc: 3, gt: "99910003"}
  scf1: {type: scf, pc: 4, gt: "99910004", via: lab, services: {1: prepaid}, balance: 700ms}
cells: {a1: {msc: msc1, lac: 1, ci: 1}}
subscribers:
  - {name: alice, imsi: "001010000000001", msisdn: "99910100001", camel: {scf: scf1, service_key: 1, phase: 2, default_handling: release}}
  - {name: bob,   imsi: "001010000000002", msisdn: "99910100002"}
`, address))
	}
	core := startServe(t, "-t", file("tcp://127.0.0.1:0"))
	args := []string{"-t", file(core.Links["lab"]), "--only", "scf1", "--state", filepath.Join(t.TempDir(), "state.db")}
	scf := startServe(t, args...)
	core.await("links.lab.state", "up")
	for _, line := range []string{"attach alice a1", "attach bob a1", "call alice bob"} {
		core.do(line)
	}
	core.await("msc1.calls", "0")
	scf.await("scf1.charging", "0")
	scf.do("topup alice 1m")
	scf.stop()
	if balance := startServe(t, args...).do("show scf1.alice.balance"); balance != "60" {
		t.Errorf("the balance is %s", balance)
	}
}
