package positioning

import (
	"fmt"
	"math"
	"strings"
	"time"

	"coresim/internal/kernel/tree"
	"coresim/stack/bssap"
	"coresim/stack/gad"
	"coresim/topology"
)

// Estimate is where the network believes a phone to be. Without a Shape it is none.
type Estimate struct {
	Shape    gad.Shape
	Attempts bssap.Positioning // the methods that were tried, in order
	Age      time.Duration
}

func (e *Estimate) succeed(method bssap.Method, s gad.Shape) {
	for i, a := range e.Attempts {
		if a.Usage == bssap.UsageUsed {
			e.Attempts[i].Usage = bssap.UsageNotUsed
		}
	}
	e.Shape, e.Attempts = s, append(e.Attempts, bssap.Attempt{Method: method, Usage: bssap.UsageUsed})
}

func (e *Estimate) fail(method bssap.Method) {
	e.Attempts = append(e.Attempts, bssap.Attempt{Method: method, Usage: bssap.UsageFailed})
}

// Method returns the method that gave the estimate, or nothing if its sender did not say.
func (e Estimate) Method() (method topology.PositionMethod) {
	for _, a := range e.Attempts {
		if a.Usage == bssap.UsageUsed {
			method = methodName(a.Method)
		}
	}
	return method
}

func methodName(m bssap.Method) topology.PositionMethod {
	switch m {
	case bssap.MethodCellID:
		return topology.CellIdentity
	case bssap.MethodTimingAdvance:
		return topology.TimingAdvance
	case bssap.MethodTimeOfArrival, bssap.MethodUplinkTimeDifference:
		return topology.TimeOfArrival
	}
	return topology.PositionMethod(m.String())
}

func inWords(m topology.PositionMethod) string {
	switch m {
	case topology.CellIdentity:
		return "cell identity"
	case topology.TimingAdvance:
		return "timing advance"
	case topology.TimeOfArrival:
		return "time of arrival"
	}
	return string(m)
}

func (e Estimate) failed() (methods []topology.PositionMethod) {
	for _, a := range e.Attempts {
		if a.Usage == bssap.UsageFailed {
			methods = append(methods, methodName(a.Method))
		}
	}
	return methods
}

// Coordinates returns the fields lat and lon, to a tenth of a metre.
func Coordinates(p gad.Point) []*tree.Node {
	return []*tree.Node{tree.NewFloat("lat", math.Round(p.Latitude*1e6)/1e6), tree.NewFloat("lon", math.Round(p.Longitude*1e6)/1e6)}
}

func metres(name string, m float64) *tree.Node {
	return tree.NewInt(name, int(math.Round(m))).Noted("metres")
}

// State returns the estimate as the show command prints it. truth may be nil.
func (e Estimate) State(name string, truth *gad.Point) *tree.Node {
	if e.Shape == nil {
		return tree.NewNull(name)
	}
	confidence := tree.NewNull("confidence")
	if c := Confidence(e.Shape); c != 0 {
		confidence = tree.NewInt("confidence", c)
	}
	state := tree.NewMap(name, Coordinates(e.Shape.Position())...).Add(
		tree.NewString("shape", e.Shape.Type().String()), tree.NewStringOrNull("method", e.Method()), tree.NewStrings("failed", e.failed()),
		metres("uncertainty", Extent(e.Shape)), confidence, tree.NewInt("age", e.Age/time.Minute).Noted("minutes"))
	if truth != nil {
		state.Add(metres("error", e.Shape.Position().DistanceTo(*truth)), tree.NewBool("inside", e.Shape.Contains(*truth)),
			tree.NewMap("truth", Coordinates(*truth)...))
	}
	if b, err := gad.Encode(e.Shape); err == nil {
		state.Add(gad.Tree(b).Named("area"))
	}
	return state
}

// String describes the estimate in a line.
func (e Estimate) String() string {
	if e.Shape == nil {
		return "no estimate"
	}
	var text strings.Builder
	p := e.Shape.Position()
	fmt.Fprintf(&text, "%.6f, %.6f: %v", p.Latitude, p.Longitude, e.Shape.Type())
	if arc, ok := e.Shape.(gad.Arc); ok {
		fmt.Fprintf(&text, " %.0f to %.0f m from the mast", arc.InnerRadius, arc.InnerRadius+arc.UncertaintyRadius)
	} else if extent := Extent(e.Shape); extent > 0 {
		fmt.Fprintf(&text, " within %.0f m", extent)
	}
	if c := Confidence(e.Shape); c != 0 {
		fmt.Fprintf(&text, " at %d%%", c)
	}
	if method := e.Method(); method != "" {
		fmt.Fprintf(&text, ", by %s", inWords(method))
	}
	for _, method := range e.failed() {
		fmt.Fprintf(&text, " (%s failed)", inWords(method))
	}
	if e.Age >= time.Minute {
		fmt.Fprintf(&text, ", %s ago", tree.Count(int(e.Age/time.Minute), "minute"))
	}
	return text.String()
}
