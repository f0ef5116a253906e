package sigtran

import (
	"errors"
	"strings"
	"testing"

	"coresim/internal/kernel/sim"
	"coresim/stack/m3ua"
)

func TestFaultyConfigs(t *testing.T) {
	for want, cfg := range map[string]Config{
		"either register or": {Connect: anyTCP, Register: true, Context: m3ua.Some[m3ua.RoutingContext](7)},
		"local point codes":  {Connect: anyTCP, Register: true},
	} {
		cfg.Name = "lab"
		if _, err := Open(newRig(t).loop, nil, cfg); err == nil || !strings.HasPrefix(err.Error(), "link lab: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOpenFailsAtOnce(t *testing.T) {
	r := newRig(t)
	taken := r.open(Config{Name: "first", Listen: anyTCP}).Address()
	if _, err := Open(r.loop, nil, Config{Name: "lab", Listen: taken}); err == nil || !strings.Contains(err.Error(), "link lab: cannot listen on "+taken.String()) {
		t.Errorf("on a port that is taken: %v", err)
	}
	if _, err := Open(sim.New(sim.Config{}), nil, Config{Listen: anyTCP}); err == nil {
		t.Error("a socket was opened on the virtual clock")
	}
}

func TestWithoutTheKernelModuleTheErrorSaysWhatToDo(t *testing.T) {
	if probeSCTP() == nil {
		t.Skip("this kernel has SCTP")
	}
	for _, cfg := range []Config{{Listen: anySCTP}, {Connect: anySCTP}} {
		if _, err := Open(newRig(t).loop, nil, cfg); !errors.Is(err, ErrNoSCTP) || !strings.Contains(err.Error(), "use tcp://") {
			t.Errorf("got %v", err)
		}
	}
}
