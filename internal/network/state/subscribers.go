package state

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"coresim/internal/element"
	"coresim/internal/element/store"
	"coresim/internal/network"
	"coresim/topology"
)

// subscriberRow is a subscriber that the network file lacks, or that differs from it.
type subscriberRow struct {
	IMSI        topology.IMSI `column:"imsi,key"`
	MSISDN      topology.E164 `column:"msisdn"`      // only for those who query the file
	Provisioned bool          `column:"provisioned"` // likewise
	Names       []string      `column:"names"`       // those that commands have given it

	Changes  values `column:"changes"`
	Replaced values `column:"replaced"` // what the changed settings were, by which an edit of the network file is noticed

	// These are set for one that a command has added.
	Name   string          `column:"name"`
	HLR    topology.E164   `column:"hlr_number"`
	IMEISV topology.IMEISV `column:"imeisv"`
	Issued values          `column:"issued"` // its first profile, which its card still has
}

// subscribers keeps the operator's directory and the HLRs' subscriptions. One row serves both, since the directory
// lacks only what subscribers have set for themselves, and takes that too at the operator's next change.
type subscribers struct {
	*network.Network
	shelf *store.Shelf[topology.Subscriber, subscriberRow]
}

func restoreSubscribers(n *network.Network) (err error) {
	type numbered struct {
		who   topology.Subscriber
		entry store.Entry
	}
	var restored []numbered
	s := &subscribers{Network: n}
	s.shelf, err = store.OpenShelf(n.Disk, "subscribers", "", s.rowOf, func(row *subscriberRow) error {
		who, entry, err := s.restore(row)
		if entry.Profile != nil && err == nil {
			// Numbers come last, since one may have passed from one subscriber to another.
			s.list(who, store.Entry{Profile: entry.Profile})
			restored = append(restored, numbered{who, entry})
		}
		return err
	})
	if err != nil {
		return err
	}
	for _, ownNumber := range [...]bool{true, false} {
		for _, r := range restored {
			if ownNumber == (r.entry.MSISDN == r.who.MSISDN()) {
				s.restoreNumber(r.who, r.entry)
			}
		}
	}
	n.Directory.OnChange(s.save)
	for _, simulated := range n.Nodes() {
		if home, ok := simulated.(element.HLR); ok {
			home.Subscriptions().OnChange(s.save)
		}
	}
	return nil
}

// lists returns those that have a subscriber: its HLR's if that is simulated here, and the operator's.
func (s *subscribers) lists(who topology.Subscriber) []store.Subscriptions {
	if who.Range.HLR != nil {
		simulated, _ := s.Node(who.Range.HLR.Name)
		if home, ok := simulated.(element.HLR); ok {
			return []store.Subscriptions{home.Subscriptions(), s.Directory}
		}
	}
	return []store.Subscriptions{s.Directory}
}

func (s *subscribers) list(who topology.Subscriber, entry store.Entry) {
	for _, list := range s.lists(who) {
		list.Change(who, entry)
	}
}

// save passes over a stranger, who comes into being whenever its IMSI is typed.
func (s *subscribers) save(who topology.Subscriber) {
	_, inFile := s.Topology.SubscriberByIMSI(who.IMSI())
	asIssued := s.Directory.Entry(who) == store.Entry{Profile: who.Range.Profile}
	if inFile || who.Replaced() || !asIssued || who.Range.Profile.Provisioned || who.Range.Name != "" {
		s.shelf.Save(who)
	}
}

func (s *subscribers) rowOf(who topology.Subscriber) (subscriberRow, bool) {
	if now, listed := s.Directory.ByIMSI(who.IMSI()); listed {
		who = now // a reload may have replaced it
	} else {
		return subscriberRow{IMSI: who.IMSI()}, false
	}
	entry, issued := s.lists(who)[0].Entry(who), store.Entry{Profile: who.Range.Profile, MSISDN: who.MSISDN()}
	row := subscriberRow{IMSI: who.IMSI(), MSISDN: entry.MSISDN, Provisioned: entry.Provisioned, Names: s.Directory.Names(who)}
	if _, inFile := s.Topology.SubscriberByIMSI(row.IMSI); !inFile {
		issued.MSISDN = ""
		row.Name, row.IMEISV, row.Issued = who.Range.Name, who.IMEISV(), valuesOf(issued)
		if who.Range.HLR != nil {
			row.HLR = who.Range.HLR.GT
		}
	}
	row.Changes, row.Replaced = difference(issued, entry)
	return row, row.Issued != nil || len(row.Changes)+len(row.Names) > 0
}

// restore returns a row's subscriber, with no profile if the network has no place for it.
func (s *subscribers) restore(row *subscriberRow) (who topology.Subscriber, entry store.Entry, err error) {
	who, inFile := s.Topology.SubscriberByIMSI(row.IMSI)
	switch {
	case inFile && row.Issued != nil:
		s.Disk.Warnf("%s was added by a command, and is now in the network file, whose entry takes the place of that command's", who.Name())
	case !inFile && row.Issued == nil:
		s.Disk.Warnf("the network file no longer has IMSI %s, so its changes are kept and not used", row.IMSI)
		return who, entry, nil
	case !inFile:
		if who, err = s.add(row); err != nil || who.Range == nil {
			return who, entry, err
		}
	}
	for _, name := range row.Names {
		if err := s.Directory.Name(who, name); err != nil {
			s.Disk.Warnf("IMSI %s loses a name to the network file: %v", row.IMSI, err)
		}
	}
	entry = store.Entry{Profile: who.Range.Profile, MSISDN: who.MSISDN()}
	if masked := row.masks(entry); masked != nil {
		s.Disk.Warnf("%s: the network file's new %s has no effect, since a command or the phone has changed that; use set",
			who.Name(), strings.Join(masked, ", "))
	}
	entry, err = s.apply(who, entry, row.Changes)
	return who, entry, err
}

// masks returns the changed settings for which the network file has a third value by now.
func (row *subscriberRow) masks(file store.Entry) (names []string) {
	now := valuesOf(file)
	for _, name := range slices.Sorted(maps.Keys(row.Changes)) {
		if !sameJSON(now[name], row.Replaced[name]) && !sameJSON(now[name], row.Changes[name]) {
			names = append(names, name)
		}
	}
	return names
}

func sameJSON(compact, other json.RawMessage) bool {
	var b bytes.Buffer
	return json.Compact(&b, other) == nil && bytes.Equal(b.Bytes(), compact)
}

// add makes a subscriber that a command once added, without its number. It returns none if its PLMN has gone.
func (s *subscribers) add(row *subscriberRow) (topology.Subscriber, error) {
	pairs := []string{"imsi=" + string(row.IMSI), "imeisv=" + string(row.IMEISV), "provisioned=false"}
	hlr := s.Topology.NodeByTitle(row.HLR)
	if hlr != nil && (hlr.Type == topology.HLR || hlr.Type == topology.Scripted) {
		pairs = append(pairs, "hlr="+hlr.Name)
	}
	who, err := s.Topology.NewSubscriber(pairs...)
	if err != nil {
		return who, err
	}
	switch home := who.Range.HLR; {
	case row.HLR != "" && (home == nil || who.Range.PLMN == nil):
		s.Disk.Warnf("the network file no longer has a PLMN with an HLR for IMSI %s, which is kept and not served", row.IMSI)
		return topology.Subscriber{}, nil
	case row.HLR != "" && home != hlr:
		s.Disk.Warnf("the network file no longer has an HLR with the title %s, so IMSI %s belongs to %s", row.HLR, row.IMSI, home.Name)
	}
	if s.Directory.Name(who, row.Name) == nil {
		who.Range.Name = row.Name
	}
	issued, err := s.apply(who, store.Entry{Profile: s.Topology.Profile}, row.Issued)
	if err != nil {
		return who, err
	}
	who.Range.Profile = issued.Profile
	return who, s.Fabric.Routes().AddRange(who.Range)
}

// restoreNumber gives a subscriber its number, unless the network file has given that away.
func (s *subscribers) restoreNumber(who topology.Subscriber, entry store.Entry) {
	if entry.MSISDN == "" {
		return
	}
	if entry.MSISDN != who.MSISDN() {
		if err := s.Directory.CheckNumber(who, entry.MSISDN); err != nil {
			s.Disk.Warnf("%s loses its number to the network file: %v", who.Name(), err)
			if entry.MSISDN = who.MSISDN(); s.Directory.CheckNumber(who, entry.MSISDN) != nil {
				return
			}
		}
		s.Fabric.Routes().AddNumbers(who.Range, entry.MSISDN, entry.MSISDN)
	}
	s.list(who, entry)
}
