package gad

import (
	"cmp"
	"fmt"
)

const extendedBit = 0x80

func (s *scale) check(name string, v float64) error {
	switch {
	case v >= s.min && v <= s.max:
		return nil
	case v < s.min:
		return fmt.Errorf("%s of %g %s is below the least that can be coded, %.7g", name, v, s.unit, s.min)
	case v > s.max:
		return fmt.Errorf("%s of %g %s is above the most that can be coded, %.7g", name, v, s.unit, s.max)
	}
	return fmt.Errorf("%s is not a number", name)
}

func checkCorners(n int) error {
	if n < minCorners || n > maxCorners {
		return fmt.Errorf("%d corners, not %d to %d", n, minCorners, maxCorners)
	}
	return nil
}

// encoder is the walker that writes octets. It keeps its first error.
type encoder struct {
	octets []byte
	err    error
}

func (e *encoder) number(name string, s *scale, v *float64) {
	if e.err = cmp.Or(e.err, s.check(name, *v)); e.err != nil {
		return
	}
	code := s.code(*v)
	for i := s.octets - 1; i >= 0; i-- {
		e.octets = append(e.octets, byte(code>>(8*i)))
	}
}

func (e *encoder) confidence(name string, v *Confidence) {
	if *v > maxConfidence && e.err == nil {
		e.err = fmt.Errorf("%s of %d is above 100 per cent", name, *v)
	}
	e.octets = append(e.octets, byte(*v))
}

func (e *encoder) extended(_ string, v *bool) {
	if *v {
		e.octets[len(e.octets)-1] |= extendedBit
	}
}

func (*encoder) peekExtended(string, int, *bool) {}

func (e *encoder) corners(v *[]Point) {
	e.err = checkCorners(len(*v))
	e.octets[0] |= byte(len(*v))
	for _, p := range *v {
		p.walk(e)
	}
}

// decoder is the walker that reads octets. It keeps its first error, and its offset runs on past
// the end of a short shape, to the length that the shape should have had.
type decoder struct {
	octets []byte
	offset int
	err    error
}

func (d *decoder) at(offset int) byte {
	if offset >= len(d.octets) {
		return 0
	}
	return d.octets[offset]
}

func (d *decoder) number(name string, s *scale, v *float64) {
	var code uint32
	for range s.octets {
		code = code<<8 | uint32(d.at(d.offset))
		d.offset++
	}
	*v = s.value(code)
	if err := s.check(name, *v); err != nil && d.err == nil {
		d.err = fmt.Errorf("offset %d: %w", d.offset-s.octets, err)
	}
}

// confidence takes the unused values for "no information", as 6.5 allows.
func (d *decoder) confidence(_ string, v *Confidence) {
	if c := Confidence(d.at(d.offset) &^ extendedBit); c <= maxConfidence {
		*v = c
	}
	d.offset++
}

func (*decoder) extended(string, *bool) {}

func (d *decoder) peekExtended(_ string, ahead int, v *bool) {
	*v = d.at(d.offset+ahead)&extendedBit != 0
}

func (d *decoder) corners(v *[]Point) {
	*v = make([]Point, d.octets[0]&0x0f)
	d.err = checkCorners(len(*v))
	for i := range *v {
		(*v)[i].fields(d, latitude, longitude)
	}
}
