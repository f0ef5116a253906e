package mobile

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"slices"

	"coresim/internal/kernel/recent"
	"coresim/internal/kernel/tree"
	"coresim/internal/ran/positioning"
	"coresim/stack/gad"
	"coresim/topology"
)

// maxOnMap is how many of the phones that were last placed or located are listed for a map.
const maxOnMap = 100

// lcsData is a phone's part in location services.
type lcsData struct {
	placed   *gad.Point
	placedIn *topology.Cell // its cell at that time

	// The last estimate, and the truth at its time, are for whoever watches. No node reads them.
	estimate positioning.Estimate
	truth    gad.Point
}

// Place sets where the phone really is. That holds until it is in another cell that cannot reach so far.
func (p *Phone) Place(at gad.Point) {
	w := p.lcsData()
	w.placed, w.placedIn = &at, p.cell
	p.putOnMap()
}

// Position returns where the phone really is, or nil if it has never been anywhere. Only the radio path
// and the user may know it.
func (p *Phone) Position() *gad.Point {
	if placed := p.place(); placed != nil {
		return placed
	}
	if site := p.site(); site != nil {
		return new(positioning.SiteOf(site))
	}
	if p.cell == nil {
		return nil
	}
	// Each phone has a spot of its own in each cell, so looking takes no memory and no random number.
	sum := sha256.Sum256([]byte(string(p.IMSI()) + p.cell.Name))
	share := func(b []byte) float64 { return float64(binary.BigEndian.Uint32(b)) / (1 << 32) }
	bearing := p.cell.Azimuth + (share(sum[:])-0.5)*p.cell.Beamwidth
	return new(positioning.Mast(p.cell).Moved(bearing, p.cell.Radius*math.Sqrt(share(sum[4:]))))
}

// place returns where the phone was put, if that still holds.
func (p *Phone) place() *gad.Point {
	w := p.peekLCSData()
	if w.placed == nil || p.cell != w.placedIn && positioning.Mast(p.cell).DistanceTo(*w.placed) > positioning.MaxRange {
		return nil
	}
	return w.placed
}

// Located notes for whoever watches what the network has made of the phone. Of one that is real, or in another process,
// there is no truth to hold that against.
func (p *Phone) Located(e positioning.Estimate) {
	if truth := p.Position(); truth != nil {
		w := p.lcsData()
		w.estimate, w.truth = e, *truth
		p.putOnMap()
	}
}

func (p *Phone) putOnMap() {
	a := p.air
	a.onMap = recent.Append(slices.DeleteFunc(a.onMap, func(other *Phone) bool { return other == p }), p, maxOnMap)
}

// OnMap returns the phones that were last placed or located, the latest last.
func (a *Air) OnMap() []*Phone { return a.onMap }

// LocationState returns the fields position and estimate.
func (p *Phone) LocationState() []*tree.Node {
	w, position := p.peekLCSData(), tree.NewNull("position")
	if at := p.Position(); at != nil {
		position = tree.NewMap("position", positioning.Coordinates(*at)...).Add(tree.NewBool("placed", p.place() != nil))
	}
	return []*tree.Node{position, w.estimate.State("estimate", &w.truth)}
}
