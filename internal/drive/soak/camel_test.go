package soak

import (
	"strings"
	"testing"

	"coresim/internal/testkit/fixture"
	"coresim/topology"
)

func TestSeedsWithAGsmSCF(t *testing.T) {
	text := strings.Replace(topology.BuiltinText(), "nodes:\n", "nodes:\n  scf1: {type: scf, plmn: home, pc: 171, gt: \"99910000071\"}\n", 1)
	top, err := topology.Parse("network.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	s, err := New(top)
	if err != nil {
		t.Fatal(err)
	}
	soak(t, s, fixture.Size[uint64](40, 10))
}
