package store

import (
	"cmp"
	"maps"
	"slices"

	"coresim/topology"
)

func (s *subscriptions) Changed() []topology.Subscriber {
	return slices.SortedFunc(maps.Keys(s.changed), func(a, b topology.Subscriber) int { return cmp.Compare(a.IMSI(), b.IMSI()) })
}

func (s *subscriptions) Reload(meanwhile func()) {
	var former []topology.Subscriber
	for _, who := range s.Changed() {
		now, inFile := s.top.SubscriberByIMSI(who.IMSI())
		if !inFile && !who.Replaced() {
			continue // a command has added it
		}
		mine := s.changed[who]
		if former = append(former, who); s.byMSISDN[mine.MSISDN] == who {
			delete(s.byMSISDN, mine.MSISDN)
		}
		if delete(s.byIMSI, who.IMSI()); !inFile {
			continue
		}
		if now.MSISDN() != who.MSISDN() || !who.Replaced() {
			mine.MSISDN = now.MSISDN()
		}
		s.changed[now] = Entry{mine.Revised(who.Range.Profile, now.Range.Profile), mine.MSISDN}
		if mine.MSISDN != "" {
			s.byMSISDN[mine.MSISDN] = now
		}
	}
	meanwhile()
	for _, who := range former {
		if delete(s.changed, who); s.onChange != nil {
			s.onChange(who)
		}
	}
}

func (t *bySubscriber[V]) Rekey(keyOf func(*V) (topology.Subscriber, bool)) {
	t.ByOffset.Rekey(func(record *V) (*topology.Range, int, int) {
		if who, stays := keyOf(record); stays {
			return who.Range, who.Offset, who.Range.Count
		}
		return nil, 0, 0
	})
}
