package operator

import (
	"errors"
	"strings"

	"coresim/internal/element"
	"coresim/internal/element/store"
	"coresim/internal/input"
	"coresim/internal/kernel/tree"
	"coresim/topology"
)

// subscriberChange is what the set command asks for.
type subscriberChange struct {
	entry        store.Entry
	imeisv       topology.IMEISV
	changesEntry bool // more than the phone changes
	needsHLR     bool // and more than what other nodes are provisioned with
}

func readChange(top *topology.Network, entry store.Entry, pairs []string) (c subscriberChange, err error) {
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
	_, forHLR := cutPair(pairs, "codeword")
	_, forHLR = cutPair(forHLR, "smsc")
	c.entry, c.changesEntry, c.needsHLR = entry, len(pairs) > 0, len(forHLR) > 0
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
	_, err := readChange(top, store.Entry{Profile: top.Profile}, pairs)
	return err
}

// Change alters a subscriber by "key=value" pairs: those of a profile, msisdn, and imei or imeisv for another
// phone. It waits for the serving nodes, and returns a sentence for each that did not take the change whole.
func (o *Operator) Change(who topology.Subscriber, pairs []string) (remarks []string, err error) {
	entry := o.Directory.Entry(who)
	home, elsewhere := o.home(who)
	if elsewhere == nil {
		entry = home.Subscriptions().Entry(who) // with what the subscriber has set
	}
	change, err := readChange(o.Topology, entry, pairs)
	if err == nil && change.entry.MSISDN != "" {
		err = o.Directory.CheckNumber(who, change.entry.MSISDN)
	}
	if err != nil {
		return nil, invalid{err}
	}
	switch {
	case !change.changesEntry:
	case elsewhere != nil && !change.needsHLR:
		o.Directory.Change(who, change.entry)
	default:
		remarks, err = o.atHome(who, func(home element.HLR) []string {
			o.Fabric.Routes().AddNumbers(who.Range, change.entry.MSISDN, change.entry.MSISDN) // one number is always a sound range
			o.Directory.Change(who, change.entry)
			return home.Change(who, change.entry)
		})
	}
	if err == nil && change.imeisv != "" {
		o.Air.Phone(who).SetIMEISV(change.imeisv)
	}
	return remarks, err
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
