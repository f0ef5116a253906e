package stp

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"coresim/stack/mtp"
	"coresim/stack/sccp"
)

// maxRouteDigits bounds the digits of a route. E.164 numbers have fifteen at most.
const maxRouteDigits = 32

// Route sends some global titles to a point code: those that begin with Prefix, or, if First and
// Last are set, those of their length from one to the other. An empty prefix is a default route.
//
// The route that fixes the most digits of a title wins. Between equals, one for the title's SSN
// comes before one for any, then a narrower range before a wider one or a prefix, and then the one
// added last.
type Route struct {
	Plan        sccp.NumberingPlan
	SSN         sccp.SSN // 0 for any
	Prefix      string
	First, Last string
	Targets     []mtp.PointCode // nodes or other STPs, which share the load
	// Override puts the route before all that lack it, however many digits they fix.
	Override bool
}

func (r *Route) isRange() bool { return r.First != "" || r.Last != "" }

func (r *Route) check(own, highest mtp.PointCode) error {
	switch {
	case int(r.Plan) >= numberingPlans:
		return fmt.Errorf("there is no numbering plan %d", r.Plan)
	case len(r.Targets) == 0:
		return errors.New("it has no target")
	case slices.Contains(r.Targets, own):
		return fmt.Errorf("its target %v is the STP itself", own)
	case slices.Max(r.Targets) > highest:
		return fmt.Errorf("its target %v is above the highest point code, %v", slices.Max(r.Targets), highest)
	case max(len(r.Prefix), len(r.First)) > maxRouteDigits:
		return fmt.Errorf("it has more than %d digits", maxRouteDigits)
	case !consistsOf(r.Prefix, "0123456789abcdef"):
		return errors.New("a prefix has only 0-9 and a-f")
	case !r.isRange():
		return nil
	case r.Prefix != "":
		return errors.New("it has both a prefix and a range")
	case !consistsOf(r.First+r.Last, "0123456789"):
		return errors.New("a range has only decimal digits")
	case len(r.First) != len(r.Last):
		return errors.New("the ends of a range must have the same length")
	case r.First > r.Last:
		return errors.New("the range ends before it begins")
	}
	return nil
}

// describe names the titles of the route.
func (r *Route) describe() string {
	if r.isRange() {
		return fmt.Sprintf("%v range %q to %q", r.Plan, r.First, r.Last)
	}
	return fmt.Sprintf("%v prefix %q", r.Plan, r.Prefix)
}

// covers makes the checks that are left once a title's first digits have led to r.
func (r *Route) covers(digits []byte, ssn sccp.SSN) bool {
	if r.SSN != 0 && r.SSN != ssn {
		return false
	}
	return !r.isRange() || len(digits) == len(r.First) && slices.Max(digits) <= '9'
}

// outranks reports whether r wins over a route that was added later and fixes as many digits.
func (r *Route) outranks(later *Route) bool {
	switch {
	case (r.SSN != 0) != (later.SSN != 0):
		return r.SSN != 0
	case r.isRange() != later.isRange():
		return r.isRange()
	}
	within := r.First >= later.First && r.Last <= later.Last
	return within && (r.First != later.First || r.Last != later.Last)
}

// target picks by SLS, so that the messages of a dialogue keep their order. When a target is out,
// only its own share moves, and is spread over the rest.
func (r *Route) target(sls uint8, available func(mtp.PointCode) bool) (mtp.PointCode, bool) {
	n := len(r.Targets)
	if pc := r.Targets[int(sls)%n]; available == nil || available(pc) {
		return pc, true
	}
	var room [16]mtp.PointCode
	live := room[:0]
	for _, pc := range r.Targets {
		if available(pc) {
			live = append(live, pc)
		}
	}
	if len(live) == 0 {
		return 0, false
	}
	return live[int(sls)/n%len(live)], true
}

func consistsOf(s, characters string) bool { return strings.Trim(s, characters) == "" }
