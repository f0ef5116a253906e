package positioning

import (
	"math"
	"slices"

	"coresim/stack/gad"
	"coresim/stack/gsmmap"
)

// Shapes is the set of shapes that a client takes.
type Shapes = gsmmap.SupportedGADShapes

// AllShapes has every shape that MAP can ask for, and UsualShapes those of a client that does not say
// (TS 29.002, 7.6.11.20).
const (
	AllShapes   = UsualShapes | gsmmap.SupportedGADShapesPolygon | gsmmap.SupportedGADShapesEllipsoidPointWithAltitude
	UsualShapes = gsmmap.SupportedGADShapesEllipsoidPoint | gsmmap.SupportedGADShapesEllipsoidPointWithUncertaintyCircle |
		gsmmap.SupportedGADShapesEllipsoidPointWithUncertaintyEllipse | gsmmap.SupportedGADShapesEllipsoidArc |
		gsmmap.SupportedGADShapesEllipsoidPointWithAltitudeAndUncertaintyElipsoid
)

// shapeTypes are in the order of the bits of Shapes.
var shapeTypes = []gad.Type{gad.TypePoint, gad.TypeCircle, gad.TypeEllipse, gad.TypePolygon, gad.TypeAltitude, gad.TypeEllipsoid, gad.TypeArc}

func has(set Shapes, t gad.Type) bool {
	i := slices.Index(shapeTypes, t)
	return i >= 0 && set&(1<<i) != 0
}

// groundUncertainty is how far a phone may be above or below its cell's ground, in metres.
const groundUncertainty = 50

// Fit returns a shape that a client takes, and that covers s if it has an area at all. No method measures
// height, so an altitude is that of the ground. The error is a facilityNotSupported.
func Fit(s gad.Shape, takes Shapes, wantsAltitude bool, ground float64) (gad.Shape, error) {
	order := []gad.Type{s.Type(), gad.TypeCircle, gad.TypePolygon, gad.TypeEllipse, gad.TypeArc, gad.TypeEllipsoid, gad.TypeAltitude, gad.TypePoint}
	if _, isEllipse := asEllipse(s); isEllipse {
		order = slices.Insert(order, 1, gad.TypeEllipse, gad.TypeEllipsoid, gad.TypePolygon)
	}
	if wantsAltitude {
		order = slices.Insert(order, 0, gad.TypeEllipsoid, gad.TypeAltitude)
	}
	for _, t := range order {
		if has(takes, t) {
			return coded(convert(s, t, ground)), nil
		}
	}
	return nil, gsmmap.ErrFacilityNotSupported.With(&gsmmap.FacilityNotSupParam{ShapeOfLocationEstimateNotSupported: true})
}

// convert leaves the confidence unknown wherever the area grows.
func convert(s gad.Shape, to gad.Type, ground float64) gad.Shape {
	around := enclose(s)
	ellipse, isEllipse := asEllipse(s)
	if !isEllipse {
		ellipse = gad.Ellipse{Centre: around.Centre, Axes: gad.Axes{SemiMajor: around.Uncertainty, SemiMinor: around.Uncertainty}}
	}
	switch to {
	case s.Type():
		return s
	case gad.TypeCircle:
		return around
	case gad.TypeEllipse:
		return ellipse
	case gad.TypeEllipsoid:
		return gad.Ellipsoid{Centre: ellipse.Centre, Axes: ellipse.Axes, Altitude: ground, AltitudeUncertainty: groundUncertainty, Confidence: ellipse.Confidence}
	case gad.TypeArc:
		return gad.Arc{Centre: around.Centre, UncertaintyRadius: around.Uncertainty, IncludedAngle: 360}
	case gad.TypePolygon:
		if arc, ok := s.(gad.Arc); ok && arc.IncludedAngle <= 180 {
			return arcOutline(arc)
		}
		return ellipseOutline(ellipse)
	case gad.TypeAltitude:
		return gad.Altitude{Centre: around.Centre, Altitude: ground}
	}
	return around.Centre
}

func asEllipse(s gad.Shape) (gad.Ellipse, bool) {
	switch s := s.(type) {
	case gad.Ellipse:
		return s, true
	case gad.Ellipsoid:
		return gad.Ellipse{Centre: s.Centre, Axes: s.Axes, Confidence: s.Confidence}, true
	case gad.HighAccuracyEllipse:
		return gad.Ellipse{Centre: s.Centre, Axes: finite(s.Axes), Confidence: s.Confidence}, true
	case gad.HighAccuracyEllipsoid:
		return gad.Ellipse{Centre: s.Centre, Axes: finite(s.Axes), Confidence: s.Confidence}, true
	}
	return gad.Ellipse{}, false
}

// finite gives a length to an axis that is only known to be longer than its scale.
func finite(a gad.Axes) gad.Axes {
	a.SemiMajor, a.SemiMinor = min(a.SemiMajor, MaxRange), min(a.SemiMinor, MaxRange)
	return a
}

// Extent returns the radius, in metres, of the circle round a shape's position that covers it.
func Extent(s gad.Shape) (radius float64) {
	if e, ok := asEllipse(s); ok {
		return max(e.SemiMajor, e.SemiMinor)
	}
	var corners []gad.Point
	switch s := s.(type) {
	case gad.Circle:
		return s.Uncertainty
	case gad.Polygon:
		corners = s.Corners
	case gad.Arc:
		// The position lies on the axis, so the corners of one side are as far as any point.
		outer := s.InnerRadius + s.UncertaintyRadius
		corners = []gad.Point{
			s.Centre.Moved(s.OffsetAngle, s.InnerRadius), s.Centre.Moved(s.OffsetAngle, outer), s.Centre.Moved(s.OffsetAngle+s.IncludedAngle/2, outer),
		}
	}
	for _, corner := range corners {
		radius = max(radius, s.Position().DistanceTo(corner))
	}
	return radius
}

func enclose(s gad.Shape) gad.Circle { return gad.Circle{Centre: s.Position(), Uncertainty: Extent(s)} }

// codingSlack is how far coding may move a corner, in metres.
const codingSlack = 3

// ellipseOutline returns a polygon whose sides touch an ellipse from outside.
func ellipseOutline(e gad.Ellipse) (p gad.Polygon) {
	const corners = 12
	stretch := 1 / math.Cos(math.Pi/corners)
	for i := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
		along, across := (e.SemiMajor+codingSlack)*cos, (e.SemiMinor+codingSlack)*sin
		p.Corners = append(p.Corners, e.Centre.Moved(e.Orientation+math.Atan2(across, along)*180/math.Pi, stretch*math.Hypot(along, across)))
	}
	return p
}

// arcOutline goes clockwise round an arc, outside both of its curves.
func arcOutline(a gad.Arc) (p gad.Polygon) {
	const sides = 6
	step := a.IncludedAngle / sides
	outer := (a.InnerRadius + a.UncertaintyRadius + codingSlack) / math.Cos(step/2*math.Pi/180)
	for i := range sides + 1 {
		p.Corners = append(p.Corners, a.Centre.Moved(a.OffsetAngle+float64(i)*step, outer))
	}
	if a.InnerRadius <= codingSlack {
		return gad.Polygon{Corners: append(p.Corners, a.Centre)}
	}
	for i := range sides + 1 {
		p.Corners = append(p.Corners, a.Centre.Moved(a.OffsetAngle+float64(sides-i)*step, a.InnerRadius-codingSlack))
	}
	return p
}

// Confidence returns the chance in per cent that a shape holds its phone, or 0 if it does not say.
func Confidence(s gad.Shape) gad.Confidence {
	if arc, ok := s.(gad.Arc); ok {
		return arc.Confidence
	}
	e, _ := asEllipse(s)
	return e.Confidence
}
