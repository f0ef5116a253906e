// Package positioning turns measurements into an estimate of where a phone is (TS 43.059), and has the
// forms in which requests and estimates travel. It knows the masts and the LMUs, and nothing of phones.
package positioning

import (
	"slices"

	"coresim/stack/bssap"
	"coresim/stack/gad"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// Quality is what a client wants of an estimate (TS 23.271, 6.5.1).
type Quality struct {
	Accuracy *gad.Uncertainty // nil for the best that there is
	LowDelay bool
	Altitude bool
	Urgent   bool // it has the highest priority
}

// Request asks for the position of a phone that has a channel in a cell.
type Request struct {
	Quality
	Cell   *topology.Cell
	Client gsmmap.LCSClientType
}

// BSS is the radio side of one phone's channel. Its methods block.
type BSS interface {
	TimingAdvance() (bssap.TimingAdvance, error)
	// OrderBursts has the phone send access bursts for LMUs to time, and returns the channel that they are on.
	OrderBursts() (bssap.ChannelDescription, error)
}

// Sources are where the measurements of one positioning come from. They block.
type Sources struct {
	TimingAdvance func() (bssap.TimingAdvance, error)
	Arrivals      func() ([]Arrival, error) // nil if too few LMUs are near
}

// Locate goes from the quickest method to the finest, and stops at the first that is accurate enough. Where
// one fails, what those before it found stands. The error is a positionMethodFailure.
func Locate(r Request, methods []topology.PositionMethod, sources Sources) (Estimate, error) {
	var e Estimate
	failure := Failure(gsmmap.PositionMethodFailureDiagnosticPositionMethodNotAvailableInNetwork)
	wanted := func(method topology.PositionMethod) bool {
		return slices.Contains(methods, method) && (e.Shape == nil || r.Accuracy == nil || !r.MetBy(e.Shape))
	}
	if wanted(topology.CellIdentity) {
		e = OfCell(r.Cell)
	}
	var advance *bssap.TimingAdvance
	if wanted(topology.TimingAdvance) {
		if ta, err := sources.TimingAdvance(); err != nil {
			e.fail(bssap.MethodTimingAdvance)
			failure = Failure(gsmmap.PositionMethodFailureDiagnosticInsufficientMeasurementData)
		} else {
			advance = &ta
			e.succeed(bssap.MethodTimingAdvance, ring(r.Cell, ta))
		}
	}
	switch {
	case !wanted(topology.TimeOfArrival):
	case sources.Arrivals == nil:
		failure = Failure(gsmmap.PositionMethodFailureDiagnosticPositionMethodNotAvailableInLocationArea)
	case r.LowDelay:
		failure = Failure(gsmmap.PositionMethodFailureDiagnosticQoSNotAttainable)
	default:
		var shape gad.Shape
		var arrivals []Arrival
		if arrivals, failure = sources.Arrivals(); failure == nil {
			shape, failure = multilaterate(r.Cell, advance, arrivals)
		}
		if failure != nil {
			e.fail(bssap.MethodUplinkTimeDifference)
		} else {
			e.succeed(bssap.MethodUplinkTimeDifference, shape)
		}
	}
	if e.Shape == nil {
		return Estimate{}, failure
	}
	return e, nil
}

// MetBy reports whether a shape is as small as the client asked, which it is if the client did not ask.
func (q Quality) MetBy(s gad.Shape) bool {
	return q.Accuracy == nil || Extent(s) <= q.Accuracy.Metres()
}

// Within returns the coarsest accuracy that has a code and is no worse than so many metres.
func Within(metres float64) *gad.Uncertainty {
	code := gad.UncertaintyOf(metres)
	if code > 0 && code.Metres() > metres {
		code--
	}
	return &code
}

// Mast returns where a cell's antenna stands.
func Mast(cell *topology.Cell) gad.Point { return gad.Point{Latitude: cell.Lat, Longitude: cell.Lon} }

// SiteOf returns where an LMU was surveyed.
func SiteOf(s *topology.Site) gad.Point { return gad.Point{Latitude: s.Lat, Longitude: s.Lon} }
