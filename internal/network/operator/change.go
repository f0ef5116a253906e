package operator

import (
	"errors"
	"slices"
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
	c.entry, c.changesEntry = entry, len(pairs) > 0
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
	if err := o.checkDisk(); err != nil {
		return nil, err
	}
	entry := o.Directory.Entry(who)
	if home, err := o.home(who); err == nil {
		entry = home.Subscriptions().Entry(who) // with what the subscriber has set
	}
	change, err := readChange(o.Topology, entry, pairs)
	if err == nil && change.entry.MSISDN != "" {
		err = o.Directory.CheckNumber(who, change.entry.MSISDN)
	}
	if err != nil {
		return nil, invalid{err}
	}
	list := func() {
		o.Fabric.Routes().AddNumbers(who.Range, change.entry.MSISDN, change.entry.MSISDN) // one number is always a sound range
		o.Directory.Change(who, change.entry)
	}
	switch {
	case !change.changesEntry:
	case o.hasRemoteHLR(who) && slices.ContainsFunc(pairs, concernsOtherNodes):
		list()
		remarks = hlrUntold(who)
	default:
		remarks, err = o.atHome(who, func(home element.HLR) []string {
			list()
			return home.Change(who, change.entry)
		})
	}
	if err == nil && change.imeisv != "" {
		o.Air.Phone(who).SetIMEISV(change.imeisv)
	}
	return remarks, err
}

// concernsOtherNodes reports whether a "key=value" is of something that phones, or nodes other than the HLR, are
// provisioned with.
func concernsOtherNodes(pair string) bool {
	key := pair[:max(0, strings.IndexAny(pair, ".="))]
	return slices.ContainsFunc([]string{"msisdn", "smsc", "codeword", "lmu"}, func(k string) bool { return tree.SameKeyword(k, key) })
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
