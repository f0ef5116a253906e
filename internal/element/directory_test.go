package element_test

import (
	"testing"

	"coresim/internal/element"
	"coresim/topology"
)

func TestAProvisionedNameIsFoundHoweverItsAccentIsTyped(t *testing.T) {
	top := topology.Builtin()
	who, err := top.NewSubscriber("imsi=001010000000077", "name=Zo\u00eb")
	if err != nil {
		t.Fatal(err)
	}
	directory := element.NewDirectory(top)
	if err := directory.Add(who); err != nil {
		t.Fatal(err)
	}
	if found, err := directory.Find("zoe\u0308"); err != nil || found != who {
		t.Errorf("found %v, %v", found, err)
	}
}
