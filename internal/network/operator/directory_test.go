package operator_test

import (
	"testing"

	"coresim/internal/network/operator"
	"coresim/topology"
)

func TestAProvisionedNameIsFoundHoweverItsAccentIsTyped(t *testing.T) {
	top := topology.Builtin()
	who, err := top.NewSubscriber("imsi=001010000000077", "name=Zo\u00eb")
	if err != nil {
		t.Fatal(err)
	}
	directory := operator.NewDirectory(top)
	if err := directory.Add(who); err != nil {
		t.Fatal(err)
	}
	if found, err := directory.Find("zoe\u0308"); err != nil || found != who {
		t.Errorf("found %v, %v", found, err)
	}
}
