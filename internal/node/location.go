package node

import (
	"cmp"
	"maps"
	"slices"

	"coresim/internal/positioning"
	"coresim/internal/tree"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// SMLC is an SMLC as the radio side sees it.
type SMLC interface {
	Node
	// Position serves a request that has not come over Ls. It is for a procedure, through Base.Run.
	Position(request positioning.Request, bss positioning.BSS) (positioning.Estimate, error)
	// Online reports whether an LMU is in service.
	Online(lmu topology.IMSI) bool
}

// LsOf returns the protocol that an SMLC is set to now.
func (w *World) LsOf(smlc *topology.Node) topology.Ls {
	if simulated := w.SMLCs[smlc]; simulated != nil {
		smlc = simulated.Common().Settings
	}
	return smlc.Positioning.Ls
}

// GMLC is a GMLC as its clients see it.
type GMLC interface {
	Node
	// Locate serves a client that has proved who it is. It is for a procedure, through Base.Run. A request
	// to start or cancel a deferred one has no estimate.
	Locate(client *topology.Client, query LocationQuery) (positioning.Estimate, error)
}

// LocationQuery is what a client asks of a GMLC.
type LocationQuery struct {
	positioning.Quality
	IMSI   topology.IMSI // or else
	MSISDN topology.E164

	Type        gsmmap.LocationEstimateType
	Shapes      positioning.Shapes
	Codeword    string
	ServiceType *gsmmap.LCSServiceTypeID
	PreferSGSN  bool
}

// PrivacyField returns a field that lists privacy classes by their names in MAP.
func PrivacyField(classes []gsmmap.LCSPrivacyClass) *tree.Node {
	list := tree.NewList("privacy")
	for _, class := range classes {
		list.Add(tree.NewString("", class.SSCode.String()))
	}
	return list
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
