package network

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"coresim/internal/element"
	"coresim/internal/input"
	"coresim/internal/kernel/tree"
	"coresim/internal/ran"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// Phone returns the phone that a user means by a name, an IMSI or an MSISDN. A number that nobody has, and
// that can be an IMSI, becomes that of a stranger whom no HLR knows.
func (n *Network) Phone(text string) (*ran.Phone, error) {
	who, err := n.Directory.Find(text)
	if digits, isNumber := input.CleanDigits(text); err != nil && isNumber && n.looksLikeIMSI(digits) {
		if who, err = n.Topology.NewSubscriber("imsi="+digits, "provisioned=false"); err == nil {
			err = n.add(who)
		}
	}
	if err != nil {
		return nil, invalid{err}
	}
	return n.Air.Phone(who), nil
}

func (n *Network) looksLikeIMSI(digits string) bool {
	return len(digits) >= 14 || n.Topology.PLMNOfIMSI(topology.IMSI(digits)) != nil
}

func (n *Network) add(who topology.Subscriber) error {
	if err := n.Directory.Add(who); err != nil {
		return err
	}
	r := router{fabric: n.fabric}
	r.addRange(who.Range)
	return r.err
}

// Provision gives an HLR a subscriber, from "key=value" pairs as the network file takes them. If the name or the
// IMSI is that of a phone that no HLR knows, it is that phone's. Like Change, it is for a procedure.
func (n *Network) Provision(name string, pairs []string) (remarks []string, err error) {
	imsi, changes := cutPair(pairs, "imsi")
	who, err := n.Directory.Find(cmp.Or(imsi, name))
	if err == nil && !n.Directory.Profile(who).Provisioned {
		if _, isNumber := input.CleanDigits(name); !isNumber {
			if err := n.Directory.Name(who, name); err != nil {
				return nil, invalid{err}
			}
		}
		return n.Change(who, append(changes, "provisioned=true"))
	}
	if err == nil && imsi == "" {
		return nil, invalid{fmt.Errorf("%s is provisioned already; change it with set", who.Name())}
	}
	if _, isNumber := input.CleanDigits(name); isNumber && imsi == "" {
		pairs = append(slices.Clone(pairs), "imsi="+name)
	} else if name != "" {
		pairs = append(slices.Clone(pairs), "name="+name)
	}
	if who, err = n.Topology.NewSubscriber(pairs...); err == nil && who.Range.Profile.Provisioned {
		_, err = n.home(who)
	}
	if err == nil {
		err = n.add(who)
	}
	if err != nil {
		return nil, invalid{err}
	}
	return nil, nil
}

// cutPair returns the value of a key, and the other pairs.
func cutPair(pairs []string, key string) (value string, others []string) {
	for _, pair := range pairs {
		if k, v, _ := strings.Cut(pair, "="); tree.SameKeyword(k, key) {
			value = v
		} else {
			others = append(others, pair)
		}
	}
	return value, others
}

// subscriberChange is what the set command asks for.
type subscriberChange struct {
	entry  element.Entry
	imeisv topology.IMEISV
	atHLR  bool // more than the phone changes
}

func readChange(top *topology.Network, entry element.Entry, pairs []string) (c subscriberChange, err error) {
	var problems input.Problems
	for _, key := range [...]string{"imei", "imeisv"} {
		var text string
		if text, pairs = cutPair(pairs, key); text != "" {
			digits := problems.Value(key, tree.NewString(key, text)).Digits(14, 16)
			if c.imeisv = topology.IMEISV(digits); len(digits) == 14 || len(digits) == 15 {
				c.imeisv = topology.IMEISV(digits[:14] + "01")
			}
		}
	}
	c.entry, c.atHLR = entry, len(pairs) > 0
	if text, rest := cutPair(pairs, "msisdn"); len(rest) < len(pairs) {
		c.entry.MSISDN, pairs = topology.E164(problems.Value("msisdn", tree.NewString("msisdn", text)).Digits(1, 15)), rest
	}
	for _, key := range [...]string{"sim", "sim_ki", "sim_sqn"} {
		if _, rest := cutPair(pairs, key); len(rest) < len(pairs) {
			problems.Add(0, "%s is a part of the card, which cannot change; set ki or sqn to make the HLR differ from it", key)
		}
	}
	c.entry.Profile, err = top.ChangeProfile(entry.Profile, pairs...)
	return c, errors.Join(problems.Err(), err)
}

// CheckChange finds what is wrong with the pairs of a Change, whoever it is for.
func CheckChange(top *topology.Network, pairs []string) error {
	_, err := readChange(top, element.Entry{Profile: top.Profile}, pairs)
	return err
}

// Change alters a subscriber by "key=value" pairs: those of a profile, msisdn, and imei or imeisv for another
// phone. It waits for the serving nodes, and returns a sentence for each that did not take the change whole.
func (n *Network) Change(who topology.Subscriber, pairs []string) (remarks []string, err error) {
	change, err := readChange(n.Topology, n.Directory.Entry(who), pairs)
	if err == nil && change.entry.MSISDN != "" {
		err = n.Directory.CheckNumber(who, change.entry.MSISDN)
	}
	if err != nil {
		return nil, invalid{err}
	}
	if change.atHLR {
		remarks, err = n.atHome(who, func(home element.HLR) []string {
			r := router{fabric: n.fabric}
			r.addNumbers(who.Range, change.entry.MSISDN, change.entry.MSISDN) // one number is always a sound range
			return home.Change(who, change.entry)
		})
	}
	if err == nil && change.imeisv != "" {
		n.Air.Phone(who).SetIMEISV(change.imeisv)
	}
	return remarks, err
}

// Purge has each VLR and SGSN that holds a subscriber delete the record and tell the HLR.
func (n *Network) Purge(who topology.Subscriber) error {
	var failure error
	held := false
	for _, r := range n.registers() {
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
func (n *Network) CentreOf(p *ran.Phone) topology.E164 {
	who, _ := n.Directory.ByIMSI(p.IMSI()) // each phone is a subscriber's
	return who.SMSC(n.Directory.Profile(who))
}
