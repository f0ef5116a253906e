package sccp_test

import (
	"testing"
	"time"

	"coresim/stack/mtp"
	"coresim/stack/sccp"
)

// barred returns how many of eight UDTs, translated to b, may not leave a.
func (r *rig) barred(want sccp.ReturnCause) (count int) {
	r.t.Helper()
	data, err := (&sccp.Message{Type: sccp.UDT, Called: hlr, Calling: vlr, Data: pattern(1)}).Append(nil, mtp.ITU)
	r.ok(err)
	for range 8 {
		if cause, barred := r.a.Bars(mtp.Message{DPC: pcB, SI: mtp.ServiceSCCP, Data: data}); barred && cause == want {
			count++
		}
	}
	return count
}

func TestCongestionBarsTrafficInSteps(t *testing.T) {
	r := newRig(t)
	expect := func(when string, want int) {
		t.Helper()
		if got := r.barred(sccp.CauseNetworkCongestion); got != want {
			t.Errorf("%s, %d of 8 are barred, want %d", when, got, want)
		}
	}
	for range 100 {
		r.a.Congested(pcB)
	}
	expect("after one burst of news", 0)
	for step := 2; step <= 20; step++ {
		r.loop.RunFor(300 * time.Millisecond)
		r.a.Congested(pcB)
		expect("while it lasts", 2*max(0, step-16))
	}
	r.loop.RunFor(2 * time.Second)
	expect("two seconds later", 4)
	r.loop.RunFor(2 * time.Second)
	expect("four seconds later", 0)
}

func TestUnavailableSCCPIsTestedUntilItAnswers(t *testing.T) {
	r := newRig(t)
	r.a.Unavailable(pcB)
	before := r.barred(sccp.CauseSCCPFailure)
	r.loop.RunFor(10 * time.Second)
	r.expect("SST SSA")
	if after := r.barred(sccp.CauseSCCPFailure); before != 8 || after != 0 {
		t.Errorf("%d were barred, and then %d", before, after)
	}
}
