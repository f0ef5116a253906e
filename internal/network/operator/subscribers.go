package operator

import (
	"cmp"
	"fmt"
	"slices"

	"coresim/internal/input"
	"coresim/internal/ran/mobile"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// Phone returns the phone that a user means by a name, an IMSI or an MSISDN. A number that nobody has, and
// that can be an IMSI, becomes that of a stranger whom no HLR knows.
func (o *Operator) Phone(text string) (*mobile.Phone, error) {
	who, err := o.Directory.Find(text)
	if digits, isNumber := input.CleanDigits(text); err != nil && isNumber && o.looksLikeIMSI(digits) {
		if who, err = o.Topology.NewSubscriber("imsi="+digits, "provisioned=false"); err == nil {
			err = o.add(who)
		}
	}
	if err != nil {
		return nil, invalid{err}
	}
	return o.Air.Phone(who), nil
}

func (o *Operator) looksLikeIMSI(digits string) bool {
	return len(digits) >= 14 || o.Topology.PLMNOfIMSI(topology.IMSI(digits)) != nil
}

func (o *Operator) add(who topology.Subscriber) error {
	if err := o.Directory.Add(who); err != nil {
		return err
	}
	if home, err := o.home(who); err == nil {
		home.Subscriptions().Change(who, o.Directory.Entry(who))
	}
	return o.Fabric.Routes().AddRange(who.Range)
}

// Provision gives an HLR a subscriber, from "key=value" pairs as the network file takes them. If the name or the
// IMSI is that of a phone that no HLR knows, it is that phone's. Like Change, it is for a procedure.
func (o *Operator) Provision(name string, pairs []string) (remarks []string, err error) {
	if err := o.checkDisk(); err != nil {
		return nil, err
	}
	imsi, changes := cutPair(pairs, "imsi")
	who, err := o.Directory.Find(cmp.Or(imsi, name))
	if err == nil && !o.Directory.Profile(who).Provisioned {
		if _, isNumber := input.CleanDigits(name); !isNumber {
			if err := o.Directory.Name(who, name); err != nil {
				return nil, invalid{err}
			}
		}
		return o.Change(who, append(changes, "provisioned=true"))
	}
	if err == nil && imsi == "" {
		return nil, invalid{fmt.Errorf("%s is provisioned already; change it with set", who.Name())}
	}
	if _, isNumber := input.CleanDigits(name); isNumber && imsi == "" {
		pairs = append(slices.Clone(pairs), "imsi="+name)
	} else if name != "" {
		pairs = append(slices.Clone(pairs), "name="+name)
	}
	if who, err = o.Topology.NewSubscriber(pairs...); err == nil && who.Range.Profile.Provisioned {
		if o.hasRemoteHLR(who) {
			remarks = hlrUntold(who)
		} else {
			_, err = o.home(who)
		}
	}
	if err == nil {
		err = o.add(who)
	}
	if err != nil {
		return nil, invalid{err}
	}
	return remarks, nil
}

// Purge has each VLR and SGSN that holds a subscriber delete the record and tell the HLR.
func (o *Operator) Purge(who topology.Subscriber) error {
	var failure error
	held := false
	for _, r := range o.registers() {
		if r.Visitor(who.IMSI()) != nil {
			held, failure = true, cmp.Or(failure, r.Common().Run(func() error { return r.Purge(who.IMSI()) }))
		}
	}
	if !held {
		return fmt.Errorf("%w: no VLR or SGSN holds %s", gsmmap.ErrUnidentifiedSubscriber, who.Name())
	}
	return failure
}

// CentreOf returns the number of the service centre that a phone submits to; nothing if it has none.
func (o *Operator) CentreOf(p *mobile.Phone) topology.E164 {
	who := p.Subscriber()
	return who.SMSC(o.Directory.Profile(who))
}
