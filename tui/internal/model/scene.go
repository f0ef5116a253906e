package model

import (
	"coresim/internal/kernel/tree"
	"coresim/stack/gad"
	"coresim/topology"
)

// Site is a kind of thing on the map.
type Site uint8

// The sites.
const (
	CellSite Site = iota
	LMUSite
	PhoneSite
)

// Place is a thing on the map.
type Place struct {
	Site Site
	Name string
	gad.Point
	Offline bool // an LMU that no SMLC has registered
}

// Estimate is where the network has said that a phone is.
type Estimate struct {
	Shape  gad.Shape
	Method string
	Truth  gad.Point // where the phone was then
}

// Places returns the cells, the LMUs, and the listed phones that have ever been anywhere.
func (s *Session) Places() (places []Place) {
	for _, cell := range s.Network.Cells {
		places = append(places, Place{Site: CellSite, Name: cell.Name, Point: gad.Point{Latitude: cell.Lat, Longitude: cell.Lon}})
	}
	lmus := s.value("map.lmus")
	for _, lmu := range lmus.Children {
		at, _ := pointOf(lmu)
		online, _ := lmu.Get("online").AsBool()
		places = append(places, Place{LMUSite, lmu.Name, at, !online})
	}
	for _, who := range s.Registers.Subscribers() {
		if at, ok := pointOf(s.Phone(who).Get("position")); ok && lmus.Get(who.Name()) == nil {
			places = append(places, Place{Site: PhoneSite, Name: who.Name(), Point: at})
		}
	}
	return places
}

// Phone returns what show has of a phone.
func (s *Session) Phone(who topology.Subscriber) *tree.Node { return s.value(string(who.IMSI())) }

func (s *Session) value(path string) *tree.Node {
	value, err := s.Net.Show(path)
	if err != nil {
		return tree.NewNull("")
	}
	return value
}

func pointOf(n *tree.Node) (gad.Point, bool) {
	lat, noLat := n.Get("lat").AsFloat()
	lon, noLon := n.Get("lon").AsFloat()
	return gad.Point{Latitude: lat, Longitude: lon}, noLat == nil && noLon == nil
}

// Estimate returns the newest estimate of a subscriber's position.
func (s *Session) Estimate(who topology.Subscriber) (e Estimate, ok bool) {
	state := s.Phone(who).Get("estimate")
	octets, err := gad.FromTree(state.Get("area"))
	if err == nil {
		e.Shape, err = gad.Decode(octets)
	}
	if method := state.Get("method"); method.IsScalar() {
		e.Method = method.Text
	}
	e.Truth, ok = pointOf(state.Get("truth"))
	return e, ok && err == nil
}
