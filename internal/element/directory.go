package element

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"coresim/internal/input"
	"coresim/internal/kernel/tree"
	"coresim/topology"
)

// Directory is the operators' list of subscribers: those of the network file, with what commands have
// added and changed since. It is what an HLR keeps on disk, so it outlasts a restart.
type Directory struct {
	top      *topology.Network
	byName   map[string]topology.Subscriber // by tree.FoldName
	byIMSI   map[topology.IMSI]topology.Subscriber
	byMSISDN map[topology.E164]topology.Subscriber
	changed  map[topology.Subscriber]Entry
}

// Entry is what the operator can change of a subscriber.
type Entry struct {
	*topology.Profile
	MSISDN topology.E164
}

// NewDirectory returns the subscribers of a network file.
func NewDirectory(top *topology.Network) *Directory {
	return &Directory{
		top: top, byName: map[string]topology.Subscriber{}, byIMSI: map[topology.IMSI]topology.Subscriber{},
		byMSISDN: map[topology.E164]topology.Subscriber{}, changed: map[topology.Subscriber]Entry{},
	}
}

// ByIMSI returns the subscriber that has an IMSI, provisioned or not.
func (d *Directory) ByIMSI(imsi topology.IMSI) (topology.Subscriber, bool) {
	if who, ok := d.top.SubscriberByIMSI(imsi); ok {
		return who, true
	}
	who, ok := d.byIMSI[imsi]
	return who, ok
}

// ByMSISDN returns the subscriber that has a number now.
func (d *Directory) ByMSISDN(msisdn topology.E164) (topology.Subscriber, bool) {
	who, ok := d.byMSISDN[msisdn]
	if !ok {
		who, ok = d.top.SubscriberByMSISDN(msisdn)
	}
	if entry, changed := d.changed[who]; changed && entry.MSISDN != msisdn {
		return topology.Subscriber{}, false
	}
	return who, ok
}

// Find returns the subscriber that a user means by a name, an IMSI or an MSISDN.
func (d *Directory) Find(text string) (topology.Subscriber, error) {
	digits, isNumber := input.CleanDigits(text)
	if !isNumber {
		if who, ok := d.byName[tree.FoldName(text)]; ok {
			return who, nil
		}
		return d.top.FindSubscriber(text)
	}
	if who, ok := d.ByIMSI(topology.IMSI(digits)); ok {
		return who, nil
	}
	if who, ok := d.ByMSISDN(topology.E164(digits)); ok {
		return who, nil
	}
	return topology.Subscriber{}, fmt.Errorf("no subscriber has the IMSI or MSISDN %s", digits)
}

// Entry returns a subscriber's present profile and number.
func (d *Directory) Entry(who topology.Subscriber) Entry {
	if entry, ok := d.changed[who]; ok {
		return entry
	}
	return Entry{who.Range.Profile, who.MSISDN()}
}

// Profile is Entry without the cost of the number.
func (d *Directory) Profile(who topology.Subscriber) *topology.Profile {
	if entry, ok := d.changed[who]; ok {
		return entry.Profile
	}
	return who.Range.Profile
}

// Add lists a subscriber that the network file lacks, unless its name or a number is taken.
func (d *Directory) Add(who topology.Subscriber) error {
	if other, ok := d.ByIMSI(who.IMSI()); ok {
		return fmt.Errorf("IMSI %s is that of %s", who.IMSI(), other.Name())
	}
	if err := d.CheckNumber(who, who.MSISDN()); err != nil {
		return err
	}
	if err := d.Name(who, who.Range.Name); err != nil {
		return err
	}
	d.byIMSI[who.IMSI()] = who
	d.Change(who, d.Entry(who))
	return nil
}

// Name lets a subscriber be found by a name, if that is not empty.
func (d *Directory) Name(who topology.Subscriber, name string) error {
	if name == "" {
		return nil
	}
	if other, err := d.Find(name); err == nil && other != who || d.top.Node(name) != nil {
		return fmt.Errorf("the name %s is taken", name)
	}
	d.byName[tree.FoldName(name)] = who
	return nil
}

// CheckNumber returns an error if somebody else has a number.
func (d *Directory) CheckNumber(who topology.Subscriber, msisdn topology.E164) error {
	if other, ok := d.ByMSISDN(msisdn); ok && other != who {
		return fmt.Errorf("the number %s is that of %s", msisdn, other.Name())
	}
	if n := d.top.NodeByTitle(msisdn); n != nil {
		return fmt.Errorf("the number %s is the global title of %s", msisdn, n.Name)
	}
	return nil
}

// Change replaces a subscriber's entry, whose number has passed CheckNumber.
func (d *Directory) Change(who topology.Subscriber, entry Entry) {
	delete(d.byMSISDN, d.Entry(who).MSISDN)
	d.changed[who] = entry
	if entry.MSISDN != "" {
		d.byMSISDN[entry.MSISDN] = who
	}
}

// LMUs returns the subscribers that are location measurement units, in the order of their IMSIs.
func (d *Directory) LMUs() (lmus []topology.Subscriber) {
	for _, r := range d.top.Ranges {
		if r.Profile.Location.LMU != nil {
			lmus = append(lmus, r.At(0))
		}
	}
	lmus = slices.DeleteFunc(slices.AppendSeq(lmus, maps.Keys(d.changed)), func(who topology.Subscriber) bool { return d.Profile(who).Location.LMU == nil })
	slices.SortFunc(lmus, func(a, b topology.Subscriber) int { return cmp.Compare(a.IMSI(), b.IMSI()) })
	return slices.Compact(lmus)
}
