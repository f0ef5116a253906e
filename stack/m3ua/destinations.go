package m3ua

import (
	"slices"

	"coresim/stack/mtp"
)

// maxDestinations bounds what an ASP remembers of DUNA. Past it the oldest counts as available.
const maxDestinations = 1024

// destinations holds what a gateway has said of its destinations, oldest first. The newest entry
// that covers a point code decides, and one that none covers is available.
type destinations []destination

type destination struct {
	Range
	available bool
}

func (r Range) covers(inner Range) bool { return r.Mask >= inner.Mask && r.Contains(inner.PC) }

func (d destinations) available(pc mtp.PointCode) bool {
	for i := len(d) - 1; i >= 0; i-- {
		if d[i].Contains(pc) {
			return d[i].available
		}
	}
	return true
}

func (d *destinations) set(r Range, available bool) {
	list := slices.DeleteFunc(*d, func(old destination) bool { return r.covers(old.Range) })
	// Good news needs an entry only as an exception to a wider range.
	if !available || slices.ContainsFunc(list, func(old destination) bool { return old.covers(r) }) {
		if len(list) == maxDestinations {
			list = slices.Delete(list, 0, 1)
		}
		list = append(list, destination{r, available})
	}
	*d = list
}

func (d destinations) unavailable() Affected {
	var list Affected
	for _, entry := range d {
		if !entry.available {
			list = append(list, entry.Range)
		}
	}
	return list
}
