package positioning

import (
	"math"

	"coresim/stack/bssap"
	"coresim/stack/gad"
	"coresim/topology"
)

// What both the radio side and the SMLC know of the radio path.
const (
	LightSpeed = 0.299792458 // metres a nanosecond
	// AdvanceStep is the distance of one step of timing advance: half a bit period of 48/13 µs (TS 45.010, 5.4).
	AdvanceStep  = 48000.0 / 13 / 2 * LightSpeed
	AdvanceNoise = 80.0 // the standard deviation, in metres, of the range before it is rounded to a step
	MaxAdvance   = 63
	MaxRange     = (MaxAdvance + 0.5) * AdvanceStep
	LMURange     = 15000.0 // how far an LMU hears a phone, in metres
)

// OfCell returns the estimate that a cell's identity alone gives: the circle around all that it usually serves.
func OfCell(cell *topology.Cell) Estimate {
	var e Estimate
	e.succeed(bssap.MethodCellID, coded(enclose(sector(cell, 0, cell.Radius))))
	return e
}

func sector(cell *topology.Cell, inner, outer float64) gad.Arc {
	arc := gad.Arc{Centre: Mast(cell), InnerRadius: inner, UncertaintyRadius: outer - inner, IncludedAngle: cell.Beamwidth}
	if cell.Beamwidth < 360 {
		arc.OffsetAngle = math.Mod(cell.Azimuth-cell.Beamwidth/2+360, 360)
	}
	return arc
}

// ring returns the part of a cell's sector that lies at a timing advance. Its confidence is that of the
// arc as it is coded, which is a little wider than one step.
func ring(cell *topology.Cell, ta bssap.TimingAdvance) gad.Shape {
	const (
		slices = 100
		strays = 0.05 // how thickly phones lie beyond the radius, where 1 is within it
	)
	inner, outer := (float64(ta)-0.5)*AdvanceStep, (float64(ta)+0.5)*AdvanceStep
	arc := coded(sector(cell, max(0, inner), outer))
	below := func(edge, r float64) float64 { return math.Erfc((r-edge)/AdvanceNoise/math.Sqrt2) / 2 }
	// Phones are spread over the cell's area, so before the measurement a range is as likely as it is long.
	// Few are beyond the cell's radius, so one that is measured there is likelier to be nearer than it seems.
	mass := func(from, to float64) (sum float64) {
		width := (to - from) / slices
		for i := range slices {
			r := from + (float64(i)+0.5)*width
			chance := below(outer, r)
			if ta > 0 {
				chance -= below(inner, r)
			}
			if r > cell.Radius {
				chance *= strays
			}
			sum += r * chance * width
		}
		return sum
	}
	near, far := arc.InnerRadius, arc.InnerRadius+arc.UncertaintyRadius
	inside := mass(near, far)
	arc.Confidence = percent(inside / (mass(max(0, near-4*AdvanceNoise), near) + inside + mass(far, far+4*AdvanceNoise)))
	return arc
}

func percent(chance float64) gad.Confidence { return gad.Confidence(min(99, math.Round(100*chance))) }

// coded returns a shape as its receiver will read it, or as it is if it has no code.
func coded[S gad.Shape](s S) S {
	b, err := gad.Encode(s)
	if err != nil {
		return s
	}
	read, _ := gad.Decode(b) // what was encoded decodes
	return read.(S)
}
