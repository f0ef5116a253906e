package mlp

import (
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"coresim/internal/element"
	"coresim/internal/ran/positioning"
	"coresim/stack/gad"
	"coresim/topology"
)

// Position is what came of asking about one target.
type Position struct {
	Estimate positioning.Estimate
	Err      error
}

// Answer returns the standard location immediate answer, slia, with a position for each target.
func (r *Request) Answer(positions []Position, now time.Time) []byte {
	slia := branch("slia")
	for i, p := range positions {
		slia.children = append(slia.children, r.position(r.Targets[i], p, now))
	}
	return r.document(slia)
}

// Refusal returns the answer to a request that fails as a whole.
func (r *Request) Refusal(err error) []byte { return r.document(branch(r.answer, result(err)...)) }

func (r *Request) document(answer *xmlElement) []byte {
	version := r.Version
	if version < "3.2" { // the answers did not change until then
		version = "3.0.0"
	}
	body, _ := xml.MarshalIndent(branch("svc_result", answer.with("ver", version)).with("ver", r.Version), "", "  ") // no name is empty
	return fmt.Appendf(nil, "%s<!DOCTYPE svc_result SYSTEM \"MLP_SVC_RESULT_%s.DTD\">\n%s\n", xml.Header, strings.ReplaceAll(r.Version, ".", ""), body)
}

func result(err error) []*xmlElement {
	fault := faultOf(err)
	return []*xmlElement{leaf("result", "%s", codeNames[fault.Code]).with("resid", strconv.Itoa(int(fault.Code))), leaf("add_info", "%s", fault.Info)}
}

func timeElement(t time.Time) *xmlElement {
	return leaf("time", "%s", t.UTC().Format("20060102150405")).with("utc_off", "+0000")
}

func (r *Request) position(target element.LocationQuery, p Position, now time.Time) *xmlElement {
	pos, e := branch("pos", leaf("msid", "%s", target.MSISDN).with("type", "MSISDN")), p.Estimate
	if target.IMSI != "" {
		pos = branch("pos", leaf("msid", "%s", target.IMSI).with("type", "IMSI"))
	}
	switch {
	case p.Err != nil:
	case r.assured > 0 && positioning.Extent(e.Shape) > r.assured:
		p.Err = Faultf(QoPNotAttainable, "the accuracy is %.0f m", positioning.Extent(e.Shape))
	case r.maxAge != nil && e.Age > *r.maxAge:
		p.Err = Faultf(QoPNotAttainable, "the last known position is %.0f seconds old", e.Age.Seconds())
	}
	if p.Err != nil {
		pos.children = append(pos.children, branch("poserr", append(result(p.Err), timeElement(now))...))
		return pos
	}
	pd := branch("pd", timeElement(now.Add(-e.Age)), branch("shape", shape(e.Shape).with("srsName", "www.epsg.org#4326")))
	switch s := e.Shape.(type) {
	case gad.Ellipsoid:
		pd.children = append(pd.children, whole("alt", s.Altitude))
	case gad.Altitude:
		pd.children = append(pd.children, whole("alt", s.Altitude))
	}
	if confidence := positioning.Confidence(e.Shape); confidence != 0 {
		pd.children = append(pd.children, leaf("lev_conf", "%d", confidence))
	}
	methods := map[topology.PositionMethod]string{topology.CellIdentity: "CELL", topology.TimingAdvance: "CELL", topology.TimeOfArrival: "U-TDOA"}
	if method := methods[e.Method()]; method != "" && r.Version >= "3.2" {
		pos.with("pos_method", method)
	}
	pos.children = append(pos.children, pd)
	return pos
}

func whole(name string, n float64) *xmlElement { return leaf(name, "%d", int(math.Ceil(n))) }

func shape(s gad.Shape) *xmlElement {
	degrees := leaf("angularUnit", "Degrees")
	ellipse := func(centre gad.Point, a gad.Axes) *xmlElement {
		return branch("EllipticalArea", coord(centre), whole("angle", a.Orientation), whole("semiMajor", a.SemiMajor), whole("semiMinor", a.SemiMinor), degrees)
	}
	switch s := s.(type) {
	case gad.Ellipse:
		return ellipse(s.Centre, s.Axes)
	case gad.Ellipsoid:
		return ellipse(s.Centre, s.Axes)
	case gad.Arc: // stopAngle counts from startAngle
		return branch("CircularArcArea", coord(s.Centre), whole("inRadius", s.InnerRadius), whole("outRadius", s.InnerRadius+s.UncertaintyRadius),
			whole("startAngle", s.OffsetAngle), whole("stopAngle", s.IncludedAngle), degrees)
	case gad.Polygon:
		ring := branch("LinearRing")
		for i := range len(s.Corners) + 1 { // a ring ends where it began
			ring.children = append(ring.children, coord(s.Corners[i%len(s.Corners)]))
		}
		return branch("Polygon", branch("outerBoundaryIs", ring))
	case gad.Point, gad.Altitude:
		return branch("Point", coord(s.Position()))
	}
	return branch("CircularArea", coord(s.Position()), whole("radius", positioning.Extent(s)))
}

// coord has latitude first, as EPSG 4326 does.
func coord(p gad.Point) *xmlElement {
	return branch("coord", dms("X", p.Latitude, "NS"), dms("Y", p.Longitude, "EW"))
}

// dms writes degrees, minutes, seconds and the hemisphere.
func dms(name string, degrees float64, hemispheres string) *xmlElement {
	hemisphere := hemispheres[:1]
	if degrees < 0 {
		hemisphere = hemispheres[1:]
	}
	n := int64(math.Round(math.Abs(degrees) * 3600_000)) // thousandths of a second
	return leaf(name, "%d %02d %02d.%03d%s", n/3600_000, n/60_000%60, n/1000%60, n%1000, hemisphere)
}
