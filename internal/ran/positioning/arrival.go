package positioning

import (
	"math"

	"coresim/stack/bssap"
	"coresim/stack/gad"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// MinLMUs is how many arrivals fix a position: two for its coordinates, and one for the time of sending.
const MinLMUs = 3

// Arrival is when a phone's bursts reached an LMU.
type Arrival struct {
	Site gad.Point
	Timing
}

// Timing is a moment on the clock that all LMUs share.
type Timing struct {
	Nanoseconds uint32 // it wraps round
	Deviation   uint16 // the standard one, in nanoseconds, as the LMU judges it
}

const (
	ellipseChance = 0.9
	// A sum of squares this far above its degrees of freedom is not noise.
	misfit = 25
	// A second solution whose sum of squares is within this of the best cannot be ruled out.
	rivalry = 6
)

// plane is a place in metres east and north of the mast.
type plane struct{ x, y float64 }

// circle is a measured distance from a place. That of an arrival is too long by an unknown common offset.
type circle struct {
	plane
	metres, weight float64
}

// problem is what is known of one phone.
type problem struct {
	arrivals []circle
	advance  circle  // of no weight if there is none
	nearness float64 // the weight of a weak pull towards the mast, which keeps the equations solvable
}

// normal is the normal equations at a place, with the common offset eliminated.
type normal struct {
	xx, xy, yy float64
	gx, gy     float64
	squares    float64
}

func (n *normal) add(weight, dx, dy, residual float64) {
	n.xx, n.xy, n.yy = n.xx+weight*dx*dx, n.xy+weight*dx*dy, n.yy+weight*dy*dy
	n.gx, n.gy, n.squares = n.gx+weight*dx*residual, n.gy+weight*dy*residual, n.squares+weight*residual*residual
}

// slope returns the direction in which the distance from c grows at p, and by how much c is longer than that.
func (c circle) slope(p plane) (dx, dy, residual float64) {
	distance := max(math.Hypot(p.x-c.x, p.y-c.y), 1e-3)
	return (p.x - c.x) / distance, (p.y - c.y) / distance, c.metres - distance
}

func (q *problem) at(p plane) (n normal) {
	// The best offset is the weighted mean of the residuals, so taking out the means eliminates it.
	var total, mx, my, mr float64
	for _, c := range q.arrivals {
		dx, dy, r := c.slope(p)
		total, mx, my, mr = total+c.weight, mx+c.weight*dx, my+c.weight*dy, mr+c.weight*r
	}
	for _, c := range q.arrivals {
		dx, dy, r := c.slope(p)
		n.add(c.weight, dx-mx/total, dy-my/total, r-mr/total)
	}
	dx, dy, r := q.advance.slope(p)
	n.add(q.advance.weight, dx, dy, r)
	n.add(q.nearness, 1, 0, -p.x)
	n.add(q.nearness, 0, 1, -p.y)
	return n
}

type solution struct {
	plane
	normal
}

// descend takes Gauss-Newton steps from p, each halved until it helps.
func (q *problem) descend(p plane) solution {
	s := solution{p, q.at(p)}
	for range 40 {
		det := s.xx*s.yy - s.xy*s.xy
		step := plane{(s.yy*s.gx - s.xy*s.gy) / det, (s.xx*s.gy - s.xy*s.gx) / det}
		for {
			if length := math.Hypot(step.x, step.y); !(length > 0.05 && length < math.MaxFloat64) {
				return s
			}
			next := plane{s.x + step.x, s.y + step.y}
			if n := q.at(next); n.squares < s.squares {
				s = solution{next, n}
				break
			}
			step = plane{step.x / 2, step.y / 2}
		}
	}
	return s
}

// multilaterate finds the place that best explains the arrivals and any timing advance, by weighted least squares.
func multilaterate(cell *topology.Cell, ta *bssap.TimingAdvance, arrivals []Arrival) (gad.Shape, error) {
	if len(arrivals) < MinLMUs {
		return nil, Failure(gsmmap.PositionMethodFailureDiagnosticInsufficientMeasurementData)
	}
	mast, reach := Mast(cell), cell.Radius
	var q problem
	if ta != nil {
		q.advance = circle{metres: float64(*ta) * AdvanceStep, weight: 1 / (AdvanceStep*AdvanceStep/12 + AdvanceNoise*AdvanceNoise)}
		reach = max(reach, q.advance.metres)
	}
	q.nearness = 1 / (9 * reach * reach)
	for _, a := range arrivals {
		deviation := LightSpeed * float64(max(a.Deviation, 1))
		q.arrivals = append(q.arrivals, circle{
			plane:  polar(mast.BearingTo(a.Site), mast.DistanceTo(a.Site)),
			metres: LightSpeed * float64(int32(a.Nanoseconds-arrivals[0].Nanoseconds)), weight: 1 / (deviation * deviation),
		})
	}

	// Hyperbolas may cross twice, so the search starts from all round the mast.
	solutions := []solution{q.descend(plane{})}
	best := solutions[0]
	for bearing := 0.0; bearing < 360; bearing += 60 {
		s := q.descend(polar(bearing, reach))
		if solutions = append(solutions, s); s.squares < best.squares {
			best = s
		}
	}
	if best.squares > misfit+float64(len(arrivals)) {
		return nil, Failure(gsmmap.PositionMethodFailureDiagnosticInconsistentMeasurementData)
	}
	ellipse := best.ellipse(mast)
	for _, s := range solutions {
		if s.squares < best.squares+rivalry && !ellipse.Contains(s.on(mast)) {
			return nil, Failure(gsmmap.PositionMethodFailureDiagnosticInsufficientMeasurementData)
		}
	}
	return ellipse, nil
}

func polar(bearing, metres float64) plane {
	sin, cos := math.Sincos(bearing * math.Pi / 180)
	return plane{metres * sin, metres * cos}
}

func (p plane) on(mast gad.Point) gad.Point {
	return mast.Moved(math.Atan2(p.x, p.y)*180/math.Pi, math.Hypot(p.x, p.y))
}

// ellipse returns the uncertainty of a solution, whose covariance is the inverse of its normal matrix. The
// confidence is that of the axes as they are coded.
func (s solution) ellipse(mast gad.Point) gad.Ellipse {
	mean, spread := (s.xx+s.yy)/2, math.Hypot((s.xx-s.yy)/2, s.xy)
	major, minor := 1/math.Sqrt(mean-spread), 1/math.Sqrt(mean+spread)
	// The minor axis lies this far anticlockwise from east, so the major lies as far anticlockwise from north.
	turned := math.Atan2(2*s.xy, s.xx-s.yy) / 2 * 180 / math.Pi
	scale := math.Sqrt(-2 * math.Log(1-ellipseChance))
	e := coded(gad.Ellipse{
		Centre: s.on(mast), Axes: gad.Axes{SemiMajor: scale * major, SemiMinor: scale * minor, Orientation: math.Mod(180-turned, 180)},
	})
	e.Confidence = percent(1 - math.Exp(-e.SemiMajor/major*e.SemiMinor/minor/2))
	return e
}
