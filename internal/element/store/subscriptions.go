package store

import "coresim/topology"

// Subscriptions is a list of subscribers with their profiles. Each HLR has its own, and so has the operator.
type Subscriptions interface {
	// ByIMSI returns the subscriber that has an IMSI, provisioned or not, and ByMSISDN the one that has a number now.
	ByIMSI(topology.IMSI) (topology.Subscriber, bool)
	ByMSISDN(topology.E164) (topology.Subscriber, bool)
	// Entry returns a subscriber's present profile and number. Profile spares the cost of the number.
	Entry(topology.Subscriber) Entry
	Profile(topology.Subscriber) *topology.Profile
	// Change replaces a subscriber's entry, or adds the subscriber. Nobody else may have its number.
	Change(topology.Subscriber, Entry)
	// OnChange has fn called after each Change.
	OnChange(fn func(topology.Subscriber))
	// Changed returns those that Change has been called for, in the order of their IMSIs.
	Changed() []topology.Subscriber
	// Reload carries the changes over to the subscribers of a revised network file. During meanwhile, those that have
	// been replaced still have their entries.
	Reload(meanwhile func())
}

// Entry is what can change of a subscriber.
type Entry struct {
	*topology.Profile
	MSISDN topology.E164
}

// subscriptions keeps only what differs from the network file.
type subscriptions struct {
	top      *topology.Network
	byIMSI   map[topology.IMSI]topology.Subscriber
	byMSISDN map[topology.E164]topology.Subscriber
	changed  map[topology.Subscriber]Entry
	onChange func(topology.Subscriber)
}

// NewSubscriptions returns the subscribers of a network file, in memory.
func NewSubscriptions(top *topology.Network) Subscriptions {
	return &subscriptions{top, map[topology.IMSI]topology.Subscriber{}, map[topology.E164]topology.Subscriber{}, map[topology.Subscriber]Entry{}, nil}
}

func (s *subscriptions) ByIMSI(imsi topology.IMSI) (topology.Subscriber, bool) {
	if who, ok := s.top.SubscriberByIMSI(imsi); ok {
		return who, true
	}
	who, ok := s.byIMSI[imsi]
	return who, ok
}

func (s *subscriptions) ByMSISDN(msisdn topology.E164) (topology.Subscriber, bool) {
	who, ok := s.byMSISDN[msisdn]
	if !ok {
		who, ok = s.top.SubscriberByMSISDN(msisdn)
	}
	if entry, changed := s.changed[who]; changed && entry.MSISDN != msisdn {
		return topology.Subscriber{}, false
	}
	return who, ok
}

func (s *subscriptions) Entry(who topology.Subscriber) Entry {
	if entry, ok := s.changed[who]; ok {
		return entry
	}
	return Entry{who.Range.Profile, who.MSISDN()}
}

func (s *subscriptions) Profile(who topology.Subscriber) *topology.Profile {
	if entry, ok := s.changed[who]; ok {
		return entry.Profile
	}
	return who.Range.Profile
}

func (s *subscriptions) Change(who topology.Subscriber, entry Entry) {
	if _, listed := s.ByIMSI(who.IMSI()); !listed {
		s.byIMSI[who.IMSI()] = who
	}
	delete(s.byMSISDN, s.Entry(who).MSISDN)
	s.changed[who] = entry
	if entry.MSISDN != "" {
		s.byMSISDN[entry.MSISDN] = who
	}
	if s.onChange != nil {
		s.onChange(who)
	}
}

func (s *subscriptions) OnChange(fn func(topology.Subscriber)) { s.onChange = fn }
