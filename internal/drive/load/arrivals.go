package load

import (
	"math"
	"time"
)

// never is the time of an arrival that does not come.
const never = time.Duration(math.MaxInt64)

func (p Pace) final() float64 {
	if p.Ramp > 0 {
		return p.Target
	}
	return p.Rate
}

func (p Pace) peak() float64 { return max(p.Rate, p.final()) }

// at returns the rate so long after the pace was set.
func (p Pace) at(t time.Duration) float64 {
	if t >= p.Ramp {
		return p.final()
	}
	return p.Rate + (p.Target-p.Rate)*t.Seconds()/p.Ramp.Seconds()
}

// reaches returns when the area under the rate comes to n. With n counting in ones that gives even
// arrivals, and with n growing by exponential steps it gives Poisson ones, however the rate changes.
func (p Pace) reaches(n float64) time.Duration {
	ramp := p.Ramp.Seconds()
	inRamp := (p.Rate + p.Target) / 2 * ramp
	seconds := math.Inf(1)
	switch {
	case n == 0 && (p.Rate > 0 || inRamp > 0):
		seconds = 0
	case n > 0 && n <= inRamp:
		slope := (p.Target - p.Rate) / ramp
		seconds = 2 * n / (p.Rate + math.Sqrt(max(0, p.Rate*p.Rate+2*slope*n)))
	case p.final() > 0:
		seconds = ramp + (n-inRamp)/p.final()
	}
	if seconds > (never / 4).Seconds() {
		return never
	}
	return time.Duration(math.Round(seconds * float64(time.Second)))
}

// arrivals gives the intended starts of an open loop.
type arrivals struct {
	pace  Pace
	since time.Duration // when the pace was set
	area  float64       // under the rate, from then to the next arrival
	gap   func() float64
	next  time.Duration
}

// set takes up a pace, with its first arrival after so much area.
func (a *arrivals) set(pace Pace, now time.Duration, first float64) {
	a.pace, a.since, a.area = pace, now, first
	a.place()
}

func (a *arrivals) advance() {
	a.area += a.gap()
	a.place()
}

func (a *arrivals) place() {
	if a.next = a.pace.reaches(a.area); a.next != never {
		a.next += a.since
	}
}
