// Package gad codes the shapes of the universal geographical area description (3GPP TS 23.032),
// in which location estimates travel. Values are in degrees and metres.
//
// Coding loses precision. A coordinate moves to the edge of its step, by at most 2.4 m, and every
// extent grows to the next value that has a code, so that no shape claims more accuracy than it was
// given. A decoded shape encodes to the same value again.
package gad

import (
	"errors"
	"fmt"
	"strconv"
)

// errInvalid is wrapped by every error about a shape or its octets.
var errInvalid = errors.New("invalid shape")

// Type is the type of a shape (7.2).
type Type uint8

// The types of shape.
const (
	TypePoint                 Type = 0
	TypeCircle                Type = 1
	TypeEllipse               Type = 3
	TypePolygon               Type = 5
	TypeAltitude              Type = 8
	TypeEllipsoid             Type = 9
	TypeArc                   Type = 10
	TypeHighAccuracyEllipse   Type = 11
	TypeHighAccuracyEllipsoid Type = 12
	TypeScalableEllipse       Type = 13
	TypeScalableEllipsoid     Type = 14
)

// types has each type's name and an empty shape of it.
var types = [16]struct {
	name  string
	empty Shape
}{
	TypePoint:                 {"point", Point{}},
	TypeCircle:                {"circle", Circle{}},
	TypeEllipse:               {"ellipse", Ellipse{}},
	TypePolygon:               {"polygon", Polygon{}},
	TypeAltitude:              {"altitude", Altitude{}},
	TypeEllipsoid:             {"ellipsoid", Ellipsoid{}},
	TypeArc:                   {"arc", Arc{}},
	TypeHighAccuracyEllipse:   {"high-accuracy-ellipse", HighAccuracyEllipse{}},
	TypeHighAccuracyEllipsoid: {"high-accuracy-ellipsoid", HighAccuracyEllipsoid{}},
	TypeScalableEllipse:       {"scalable-ellipse", HighAccuracyEllipse{Scalable: true}},
	TypeScalableEllipsoid:     {"scalable-ellipsoid", HighAccuracyEllipsoid{Scalable: true}},
}

// String returns the name that the tree form uses, such as "circle".
func (t Type) String() string {
	if int(t) < len(types) && types[t].name != "" {
		return types[t].name
	}
	return "type " + strconv.Itoa(int(t))
}

// Shape is a Point, Circle, Ellipse, Polygon, Altitude, Ellipsoid, Arc, HighAccuracyEllipse or
// HighAccuracyEllipsoid, by value.
type Shape interface {
	// Type returns the type that the shape is coded as.
	Type() Type
	// Position returns the one point that best stands for the shape.
	Position() Point
	// Contains reports whether p lies in the shape as seen from above. A bare point
	// contains the points that share its code.
	Contains(p Point) bool

	// walk shows w the fields in their coded order, and returns the shape as w left them.
	walk(w walker) Shape
}

// walker reads or writes the fields of a shape, in octets or in a tree.
type walker interface {
	number(name string, s *scale, v *float64)
	confidence(name string, v *Confidence)
	// extended is the flag for the extended uncertainty range, in the top bit of the last octet.
	extended(name string, v *bool)
	// peekExtended reads that flag early, from the octet so many places ahead.
	peekExtended(name string, ahead int, v *bool)
	corners(v *[]Point)
}

// Encode returns the octets of a shape.
func Encode(s Shape) ([]byte, error) {
	if s == nil {
		return nil, fmt.Errorf("%w: there is none", errInvalid)
	}
	if arc, ok := s.(Arc); ok {
		s = arc.widened()
	}
	e := encoder{octets: append(make([]byte, 0, 18), byte(s.Type())<<4)}
	s.walk(&e)
	if e.err != nil {
		return nil, fmt.Errorf("%w: %v: %w", errInvalid, s.Type(), e.err)
	}
	return e.octets, nil
}

// Decode reads a shape that fills b. It ignores spare bits.
func Decode(b []byte) (Shape, error) {
	if len(b) == 0 {
		return nil, fmt.Errorf("%w: no octets", errInvalid)
	}
	t := Type(b[0] >> 4)
	if types[t].empty == nil {
		return nil, fmt.Errorf("%w: %v is not defined", errInvalid, t)
	}
	d := decoder{octets: b, offset: 1}
	s := types[t].empty.walk(&d)
	if d.err == nil && d.offset != len(b) {
		d.err = fmt.Errorf("%d octets where %d belong", len(b), d.offset)
	}
	if d.err != nil {
		return nil, fmt.Errorf("%w: %v: %w", errInvalid, t, d.err)
	}
	return s, nil
}
