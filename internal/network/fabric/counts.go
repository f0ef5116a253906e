package fabric

import "coresim/nodes/stp"

// Drop is a reason for which the signalling network gives up a message, apart from those that links,
// STPs and nodes count themselves.
type Drop uint8

// The reasons.
const (
	DropUnreachable      Drop = iota // its destination is down, or no link to it is up
	DropUnknownPointCode             // from a link, for a point code that is not here
	DropNoUserPart                   // for a user part that its destination lacks
	DropTooLong                      // for a link that does not carry its size
	DropBarred                       // for a prohibited subsystem or a congested way
	DropTooManyDialogues             // a Begin from a peer or a link that has its fill
	dropReasons
)

// String returns the reason as one word, which labels a metric.
func (d Drop) String() string {
	return [dropReasons]string{"unreachable", "unknown_point_code", "not_sccp", "too_long", "barred", "too_many_dialogues"}[d]
}

// Drops returns the counts so far, by Drop.
func (f *Fabric) Drops() [dropReasons]uint64 {
	drops := f.drops
	for _, l := range f.Links.links {
		drops[DropTooManyDialogues] += l.quota.Refused
	}
	return drops
}

// STPs returns the counts of each PLMN's STP, in the order of the file.
func (f *Fabric) STPs() []stp.Stats {
	var list []stp.Stats
	for _, p := range f.stps {
		list = append(list, p.relay.Stats())
	}
	return list
}
