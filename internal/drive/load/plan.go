// Package load offers traffic to a network, and measures what comes of it.
package load

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"coresim/internal/kernel/tree"
	"coresim/topology"
)

// Bounds on a plan.
const (
	MaxRate     = 10_000_000
	MaxInFlight = 5_000_000
	maxWeight   = 1_000_000
)

// Share is a procedure with its weight in a mix.
type Share struct {
	Procedure *Procedure
	Weight    float64
}

// Mix says which procedures are offered, and in what proportion.
type Mix []Share

// ParseMix reads a text such as "attach=5,sms=3". A name alone has the weight 1.
func ParseMix(text string) (Mix, error) {
	var mix Mix
	for part := range strings.SplitSeq(text, ",") {
		name, number, weighted := strings.Cut(strings.TrimSpace(part), "=")
		i := slices.IndexFunc(procedures, func(p *Procedure) bool { return tree.SameKeyword(p.Name, name) })
		if i < 0 {
			return nil, fmt.Errorf("there is no procedure %.40q%s", name, tree.Hint(name, Names()))
		}
		share := Share{procedures[i], 1}
		if weighted {
			var err error
			if share.Weight, err = strconv.ParseFloat(number, 64); err != nil || !within(share.Weight, maxWeight) {
				return nil, fmt.Errorf("the weight of %s must be a number from 0 to %d, not %.40q", name, maxWeight, number)
			}
		}
		if slices.ContainsFunc(mix, func(s Share) bool { return s.Procedure == share.Procedure }) {
			return nil, fmt.Errorf("%s is in the mix twice", name)
		}
		mix = append(mix, share)
	}
	if mix.total() == 0 {
		return nil, errors.New("every weight in the mix is 0")
	}
	return mix, nil
}

func (m Mix) total() (sum float64) {
	for _, s := range m {
		sum += s.Weight
	}
	return sum
}

// within is false of NaN.
func within(f, highest float64) bool { return f >= 0 && f <= highest }

// Pace is how many procedures start a second. With a Ramp it goes from Rate to Target in a straight
// line, and then stays there.
type Pace struct {
	Rate, Target float64
	Ramp         time.Duration
}

// Check finds what is wrong with a pace.
func (p Pace) Check() error {
	if !within(p.Rate, MaxRate) || !within(p.Target, MaxRate) {
		return fmt.Errorf("a rate must be from 0 to %d a second", MaxRate)
	}
	if p.Ramp < 0 {
		return errors.New("a ramp cannot take less than no time")
	}
	return nil
}

// Plan says what a run offers. It ends at its Count or its Duration, whichever comes first; with
// neither, when it is stopped.
type Plan struct {
	Mix Mix
	// Pace starts procedures whatever has become of earlier ones. Without it, one starts when another ends.
	Pace     *Pace
	Even     bool // equal gaps instead of Poisson arrivals
	Count    int
	Duration time.Duration

	// Each of these is chosen to fit, if it is zero.
	InFlight    int // the most procedures under way
	Phones      int // the most phones for each procedure
	Subscribers []*topology.Range
	Cells       []*topology.Cell
}

// SetPace gives the plan the pace that a user asks for; what is left out is nil or zero. It needs the
// plan's Duration.
func (p *Plan) SetPace(rate, target *float64, ramp time.Duration) error {
	switch {
	case target != nil && ramp == 0 && p.Duration == 0:
		return errors.New("a ramp needs its own length, or the duration of the load")
	case target != nil && rate != nil:
		p.Pace = &Pace{Rate: *rate, Target: *target, Ramp: cmp.Or(ramp, p.Duration)}
	case target != nil || rate != nil && ramp != 0:
		p.Pace = &Pace{Target: *cmp.Or(target, rate), Ramp: cmp.Or(ramp, p.Duration)}
	case rate != nil:
		p.Pace = &Pace{Rate: *rate}
	case ramp != 0:
		return errors.New("a ramp needs a rate to rise to")
	}
	return nil
}

// Bound gives an end to a plan that has none.
func (p *Plan) Bound() {
	switch {
	case p.Count > 0 || p.Duration > 0:
	case p.Pace == nil:
		p.Count = 10_000
	case p.Pace.Ramp > 0:
		p.Duration = p.Pace.Ramp
	default:
		p.Duration = 10 * time.Second
	}
}

// Check finds what is wrong with a plan on any network.
func (p *Plan) Check() error {
	switch {
	case p.Count < 0 || p.Duration < 0 || p.Phones < 0:
		return errors.New("a count, a duration or a number of phones cannot be negative")
	case p.InFlight < 0 || p.InFlight > MaxInFlight:
		return fmt.Errorf("from 1 to %d procedures can be in flight", MaxInFlight)
	case p.Pace == nil:
		return nil
	case p.Count > 0 && p.Duration == 0 && p.Pace.final() == 0:
		return errors.New("a rate that ends at 0 may never reach the count; give a duration")
	}
	return p.Pace.Check()
}

// expected returns about how many procedures the plan starts, which may be infinite.
func (p *Plan) expected() float64 {
	most := math.Inf(1)
	if p.Count > 0 {
		most = float64(p.Count)
	}
	if p.Pace != nil && p.Duration > 0 {
		most = min(most, p.Pace.peak()*p.Duration.Seconds())
	}
	return most
}

// Choose limits the plan to the entries of the subscribers, and to the cells, that are named. An entry
// goes by its name or by any of its members.
func (p *Plan) Choose(top *topology.Network, subscribers, cells []string) error {
	for _, name := range subscribers {
		who, err := top.FindSubscriber(name)
		if first, isRange := top.SubscriberByName(name + "-0"); err != nil && isRange {
			who, err = first, nil
		}
		if err != nil {
			return err
		}
		if !slices.Contains(p.Subscribers, who.Range) {
			p.Subscribers = append(p.Subscribers, who.Range)
		}
	}
	for _, name := range cells {
		cell := top.Cell(name)
		if cell == nil {
			var names []string
			for _, c := range top.Cells {
				names = append(names, c.Name)
			}
			return fmt.Errorf("there is no cell %.64q%s", name, tree.Hint(name, names))
		}
		p.Cells = append(p.Cells, cell)
	}
	return nil
}
