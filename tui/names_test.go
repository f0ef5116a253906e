package tui

import (
	"fmt"
	"strings"
	"testing"

	"coresim/internal/network"
	"coresim/topology"
	"coresim/tui/internal/model"
)

// awkwardNames is a network of more nodes than a screen holds, whose names are long and alike, and
// whose subscribers' names need quotes.
func awkwardNames(t *testing.T) model.Setup {
	t.Helper()
	var nodes strings.Builder
	for i := range 30 {
		fmt.Fprintf(&nodes, "  visitor-register-of-the-north-%[1]d: {type: vlr, pc: 1%02[1]d, gt: 999101%02[1]d}\n", i)
		fmt.Fprintf(&nodes, "  switching-centre-of-the-north-%[1]d: {type: msc, pc: 2%02[1]d, gt: 999102%02[1]d, vlr: visitor-register-of-the-north-%[1]d}\n", i)
	}
	top, err := topology.Parse("network.yaml", []byte(`
plmns: {home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}}
nodes:
  ホーム: {type: hlr, pc: 1, gt: 99910001}
`+nodes.String()+`
cells:
  東1: {msc: switching-centre-of-the-north-21, lac: 1, ci: 1}
subscribers:
  - {name: Anna Müller, imsi: "001010000000001"}
  - {name: Anna Schmidt, imsi: "001010000000002"}
  - {name: "O'Brien, Pat", imsi: "001010000000003"}
`))
	if err != nil {
		t.Fatal(err)
	}
	return model.Setup{Network: top, Options: network.Options{Seed: 1}}
}

func TestNamesWithSpacesAreCompletedAndFiltered(t *testing.T) {
	useUI(t, small, true, live(awkwardNames(t)), func(me *user) {
		me.run("speed max")
		for typed, want := range map[string]string{
			`attach "anna m`: "attach 'Anna Müller'", "attach o": `attach 'O'\''Brien, Pat'`, "attach 'Anna Müller' 東": "attach 'Anna Müller' 東1",
			"show 'ホーム.Anna Müller'.sq": "show 'ホーム.Anna Müller.sqn'", "after 1s sav": "after 1s sav",
		} {
			me.app.inTurn(func() { me.app.ui.prompt.offer(typed) })
			me.press("Tab")
			me.see("› " + want + "\n")
		}
		me.app.inTurn(func() { me.app.ui.prompt.offer("attach a") })
		me.press("Tab", "Tab")
		me.run(" 東1")
		me.see("time Anna Schmidt", "✓ ok")
		me.press("4", "Down", "A", "Enter", "/")
		me.see(`filter 'O'\''Brien, Pat'`, "14 rows")
		for filter, rows := range map[string]string{
			"anna schmidt": "14 rows", "'Anna Schmidt' wire": "6 rows", `!"O'Brien, Pat" wire`: "6 rows", "'Anna Schmidt',ホーム": "20 rows",
		} {
			me.run("filter " + filter)
			me.see(rows)
		}
	})
}

func TestLongNamesCanBeToldApart(t *testing.T) {
	useUI(t, small, true, live(awkwardNames(t)), func(me *user) {
		me.run("speed max")
		me.press("Enter")
		me.see("switching-cen…rth-21", "visitor-regis…rth-21")
		me.press("2", "End", "Up")
		me.see("61 of 62", "visitor-…-29 vlr up", "switching-…-29 msc up", "pc 229, title 99910229")
		me.press("F", "Enter")
		me.see("-29 msc DOWN")
	})
}
