package load

import (
	"slices"
	"time"

	"coresim/internal/radio"
	"coresim/stack/dialogue"
	"coresim/stack/sms"
	"coresim/topology"
)

// patience is how long a subscriber waits: for a phone that is in use, or for an answer to USSD, whose
// own timer runs for ten minutes.
const patience = 30 * time.Second

// unbarred reports whether nothing bars or diverts a subscriber's services.
func unbarred(_ topology.Subscriber, p *topology.Profile) bool {
	return p.Barring == 0 && p.Supplementary.Untouched()
}

// having returns a test for subscribers that have a number and these services.
func having(services ...topology.Teleservice) func(topology.Subscriber, *topology.Profile) bool {
	lacks := func(p *topology.Profile) bool {
		return slices.ContainsFunc(services, func(s topology.Teleservice) bool { return !slices.Contains(p.Teleservices, s) })
	}
	return func(who topology.Subscriber, p *topology.Profile) bool {
		return unbarred(who, p) && !lacks(p) && who.MSISDN() != ""
	}
}

func (f *flight) numberOf(m member) topology.E164 {
	return f.run.net.Directory.Entry(m.Subscriber()).MSISDN
}

// sendMessage ends with the submission. The delivery follows by itself.
func sendMessage(f *flight) error {
	draft := radio.Draft{To: sms.International(string(f.numberOf(f.second))), Text: "A short message from the load generator"}
	return f.first.Send(radio.Circuit, f.run.net.CentreOf(f.first.Phone), &draft)
}

// askOwnNumber is USSD of one request and one answer, which the HLR gives.
func askOwnNumber(f *flight) error {
	phone, gaveUp := f.first.Phone, false
	f.run.scope.Start(&f.timer, patience, func() {
		gaveUp = true
		f.run.scope.Go(func() { phone.LeaveMenu() })
	})
	defer f.timer.Stop()
	if err := phone.Key("*#100#", nil); !gaveUp {
		return err
	}
	return dialogue.ErrTimeout
}
