package gad

import "math"

// Confidence is the chance, from 1 to 100 per cent, that the target is in a shape; 0 means unknown.
type Confidence uint8

const maxConfidence = 100

// Point is a place on the WGS 84 ellipsoid, in degrees north and east (5.1).
type Point struct {
	Latitude, Longitude float64
}

// Circle is a point with an uncertainty circle (5.2).
type Circle struct {
	Centre      Point
	Uncertainty float64 // the radius in metres
}

// Axes are the extent of an uncertainty ellipse.
type Axes struct {
	SemiMajor, SemiMinor float64 // metres
	Orientation          float64 // of the major axis, in degrees clockwise from north
}

// Ellipse is a point with an uncertainty ellipse (5.3).
type Ellipse struct {
	Centre Point
	Axes
	Confidence Confidence
}

// Polygon is the area inside 3 to 15 corners (5.4). It must be smaller than a hemisphere.
type Polygon struct {
	Corners []Point
}

// The number of a polygon's corners.
const (
	minCorners = 3
	maxCorners = 15
)

// Altitude is a point with altitude (5.5).
type Altitude struct {
	Centre   Point
	Altitude float64 // metres above the ellipsoid
}

// Ellipsoid is a point with altitude and an uncertainty ellipsoid (5.6).
type Ellipsoid struct {
	Centre   Point
	Altitude float64 // metres above the ellipsoid
	Axes
	AltitudeUncertainty float64 // metres
	Confidence          Confidence
}

// Arc is a sector of a ring (5.7), such as a timing advance gives.
type Arc struct {
	Centre            Point
	InnerRadius       float64 // metres
	UncertaintyRadius float64 // the width of the ring in metres
	OffsetAngle       float64 // where the sector starts, in degrees clockwise from north
	IncludedAngle     float64 // its clockwise extent, more than 0 and up to 360 degrees
	Confidence        Confidence
}

// HighAccuracyEllipse is an Ellipse in steps of a centimetre or less, with axes up to 46 m.
type HighAccuracyEllipse struct {
	Centre Point
	Axes
	Confidence Confidence
	// Scalable selects the form that can have an extended range.
	Scalable bool
	// Extended lets the axes of a scalable shape reach 200 m. Longer ones decode as +Inf.
	Extended bool
}

// HighAccuracyEllipsoid is an Ellipsoid in steps of a centimetre or less, with axes up to 46 m.
type HighAccuracyEllipsoid struct {
	Centre   Point
	Altitude float64 // metres above the ellipsoid, from -500 to 10,000
	Axes
	AltitudeUncertainty            float64 // metres
	Confidence, VerticalConfidence Confidence
	// Scalable selects the form that can have extended ranges.
	Scalable bool
	// Extended and VerticalExtended are as Extended of a HighAccuracyEllipse.
	Extended, VerticalExtended bool
}

// Type returns TypePoint.
func (Point) Type() Type { return TypePoint }

// Type returns TypeCircle.
func (Circle) Type() Type { return TypeCircle }

// Type returns TypeEllipse.
func (Ellipse) Type() Type { return TypeEllipse }

// Type returns TypePolygon.
func (Polygon) Type() Type { return TypePolygon }

// Type returns TypeAltitude.
func (Altitude) Type() Type { return TypeAltitude }

// Type returns TypeEllipsoid.
func (Ellipsoid) Type() Type { return TypeEllipsoid }

// Type returns TypeArc.
func (Arc) Type() Type { return TypeArc }

// Type returns TypeHighAccuracyEllipse or TypeScalableEllipse.
func (e HighAccuracyEllipse) Type() Type {
	if e.Scalable {
		return TypeScalableEllipse
	}
	return TypeHighAccuracyEllipse
}

// Type returns TypeHighAccuracyEllipsoid or TypeScalableEllipsoid.
func (e HighAccuracyEllipsoid) Type() Type {
	if e.Scalable {
		return TypeScalableEllipsoid
	}
	return TypeHighAccuracyEllipsoid
}

func (p *Point) fields(w walker, lat, lon *scale) {
	w.number("latitude", lat, &p.Latitude)
	w.number("longitude", lon, &p.Longitude)
}

func (a *Axes) fields(w walker, s *scale) {
	w.number("semiMajor", s, &a.SemiMajor)
	w.number("semiMinor", s, &a.SemiMinor)
	w.number("orientation", orientation, &a.Orientation)
}

func (p Point) walk(w walker) Shape {
	p.fields(w, latitude, longitude)
	return p
}

func (c Circle) walk(w walker) Shape {
	c.Centre.fields(w, latitude, longitude)
	w.number("uncertainty", uncertainty, &c.Uncertainty)
	return c
}

func (e Ellipse) walk(w walker) Shape {
	e.Centre.fields(w, latitude, longitude)
	e.fields(w, uncertainty)
	w.confidence("confidence", &e.Confidence)
	return e
}

func (p Polygon) walk(w walker) Shape {
	w.corners(&p.Corners)
	return p
}

func (a Altitude) walk(w walker) Shape {
	a.Centre.fields(w, latitude, longitude)
	w.number("altitude", altitude, &a.Altitude)
	return a
}

func (e Ellipsoid) walk(w walker) Shape {
	e.Centre.fields(w, latitude, longitude)
	w.number("altitude", altitude, &e.Altitude)
	e.fields(w, uncertainty)
	w.number("altitudeUncertainty", altitudeUncertainty, &e.AltitudeUncertainty)
	w.confidence("confidence", &e.Confidence)
	return e
}

func (a Arc) walk(w walker) Shape {
	a.Centre.fields(w, latitude, longitude)
	w.number("innerRadius", innerRadius, &a.InnerRadius)
	w.number("uncertaintyRadius", uncertainty, &a.UncertaintyRadius)
	w.number("offsetAngle", offsetAngle, &a.OffsetAngle)
	w.number("includedAngle", includedAngle, &a.IncludedAngle)
	w.confidence("confidence", &a.Confidence)
	return a
}

// widened adds to the arc's extents what coding will take from its inner radius and offset angle,
// so that the far edges do not move inwards.
func (a Arc) widened() Arc {
	if a.UncertaintyRadius >= 0 {
		a.UncertaintyRadius += a.InnerRadius - innerRadius.value(innerRadius.code(a.InnerRadius))
	}
	if a.IncludedAngle > 0 && a.IncludedAngle <= 360 {
		a.IncludedAngle = min(360, a.IncludedAngle+math.Mod(turn(a.OffsetAngle, 360), angleStep))
	}
	return a
}

func (e HighAccuracyEllipse) walk(w walker) Shape {
	e.Centre.fields(w, fineLatitude, fineLongitude)
	walkFineAxes(w, &e.Axes, &e.Confidence, e.Scalable, &e.Extended)
	return e
}

func (e HighAccuracyEllipsoid) walk(w walker) Shape {
	e.Centre.fields(w, fineLatitude, fineLongitude)
	w.number("altitude", fineAltitude, &e.Altitude)
	walkFineAxes(w, &e.Axes, &e.Confidence, e.Scalable, &e.Extended)
	if e.Scalable {
		w.peekExtended("verticalExtended", 1, &e.VerticalExtended)
	}
	w.number("altitudeUncertainty", fineRange(e.Scalable && e.VerticalExtended), &e.AltitudeUncertainty)
	w.confidence("verticalConfidence", &e.VerticalConfidence)
	if e.Scalable {
		w.extended("verticalExtended", &e.VerticalExtended)
	}
	return e
}

func walkFineAxes(w walker, a *Axes, c *Confidence, scalable bool, extended *bool) {
	if scalable {
		w.peekExtended("extended", 3, extended)
	}
	a.fields(w, fineRange(scalable && *extended))
	w.confidence("confidence", c)
	if scalable {
		w.extended("extended", extended)
	}
}

func fineRange(extended bool) *scale {
	if extended {
		return extendedUncertainty
	}
	return fineUncertainty
}
