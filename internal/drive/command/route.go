package command

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"coresim/internal/input"
	"coresim/internal/network/fabric"
	"coresim/nodes/stp"
	"coresim/stack/sccp"
	"coresim/topology"
)

var routePlans = map[string]sccp.NumberingPlan{"e164": sccp.PlanE164, "e214": sccp.PlanE214, "e212": sccp.PlanE212}

var routeVerbs = []*Verb{{
	Name: "route", Area: Operator, Summary: "list the global title routes of an STP, or change one",
	Args: []Param{
		{Name: "ACTION", Type: Choice, Optional: true, Words: []string{"list", "set", "remove"}},
		{Name: "STP", Type: Node, Optional: true, Help: "such as stp-home"},
		{Name: "DIGITS", Optional: true, Help: "what a title starts with, FIRST-LAST for a range, or any"},
	},
	Options: []Param{
		{Name: "to", Help: "a node or an STP; several, with commas, share the traffic"},
		{Name: "plan", Type: Choice, Words: []string{"e164", "e214", "e212"}, Help: "the numbering plan; e164 if it is left out"},
		{Name: "ssn", Type: Number, Help: "the called subsystem; any if it is left out"},
	},
	Check: func(c *Command, names *Names) error {
		if at := names.Topology.Node(c.Text("STP")); at != nil && at.Type != topology.STP {
			return fmt.Errorf("%s has no routes; its STP is %s", at.Name, at.PLMN.STP.Name)
		}
		if c.listsRoutes() && c.Has("DIGITS") {
			return fmt.Errorf("%.40q is one word too many", c.Text("DIGITS"))
		} else if c.listsRoutes() {
			return c.onlyOptions("route list")
		}
		_, err := c.route(names)
		return err
	},
	Run: runRoute,
}}

func (c *Command) listsRoutes() bool { return cmp.Or(c.Text("ACTION"), "list") == "list" }

func runRoute(c *Call) error {
	at := c.Net.Topology.Node(c.Text("STP"))
	if c.listsRoutes() {
		if c.Value = c.Net.Fabric.RouteState(); at != nil {
			c.Value = c.Value.Get(at.Name).Named("")
		}
		return nil
	}
	r, _ := c.route(c.session.names) // checked
	if c.Text("ACTION") == "set" {
		return c.asUsage(c.Net.Fabric.STP(at.PLMN).Set(r))
	}
	if !c.Net.Fabric.STP(at.PLMN).Remove(r) {
		return c.Usagef(`%s has no %v route for just those digits and that ssn; "route list %[1]s" shows its routes`, at.Name, r.Plan)
	}
	return nil
}

// route reads the route that is to be set or removed.
func (c *Command) route(names *Names) (r stp.Route, err error) {
	r = stp.Route{Plan: routePlans[cmp.Or(c.Text("plan"), "e164")], SSN: sccp.SSN(c.Number("ssn"))}
	first, last, isRange := strings.Cut(c.Text("DIGITS"), "-")
	digits, sound := input.CleanDigits(c.Text("DIGITS"))
	switch {
	case !c.Has("DIGITS"):
		return r, errors.New("name the STP and the digits, as in route set stp-home 99020 to=stp-abroad")
	case c.Has("to") != (c.Text("ACTION") == "set"):
		return r, errors.New("route set needs to=NODE, and route remove takes none")
	case strings.EqualFold(c.Text("DIGITS"), fabric.AnyDigits):
	case !sound:
		return r, fmt.Errorf("%.40q is neither digits, FIRST-LAST nor %s", c.Text("DIGITS"), fabric.AnyDigits)
	case isRange:
		r.First, r.Last = strings.TrimPrefix(first, "+"), strings.TrimPrefix(last, "+")
	default:
		r.Prefix = digits
	}
	for _, name := range c.list("to") {
		if err := names.CheckName(Node, name); err != nil {
			return r, err
		}
		r.Targets = append(r.Targets, names.Topology.Node(name).PC)
	}
	return r, c.checkWhole("ssn", math.MaxUint8)
}
