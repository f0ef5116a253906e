package tui

import (
	"testing"
	"time"

	"coresim/tui/internal/render"
)

func TestRegistersMarkWhatTheLastCommandChanged(t *testing.T) {
	use(t, small, "attach alice a1;move alice b1;show alice.cell", func(me *user) {
		me.press("3")
		me.see("changed by move alice b1", "field hlr1 vlr1 deleted vlr2 new", "* vlr vlr2 was vlr1", "(msc1) msc2")
		me.miss("* imsi")
		if me.styleOf("msc2 was") != render.Changed {
			t.Error("a change has no colour")
		}
		me.run("gprs-attach alice b1")
		me.see("field hlr1 vlr2 sgsn1 new", "* sgsn sgsn1")
		me.miss("* vlr")
		me.run("sms alice bob hi")
		me.press("Right")
		me.see("field hlr1 smsc1 new", "* mwd.centres")
		me.press("End")
		me.see("stored 1", "absentSubscriberSM")
	})
}

func TestPhonesByKey(t *testing.T) {
	use(t, small, "", func(me *user) {
		me.press("4", "A", "Enter", "Down", "A", "Enter", "G", "Enter")
		me.see("alice…attached a1 off", "bob…attached a1 attached")
		me.press("S")
		me.see("› sms bob")
		me.typeText("alice 'lunch?'")
		me.press("Enter", "Up")
		me.see("alice…attached a1 off 1", "inbox bob: lunch?")
		me.press("U")
		me.typeText("*100#")
		me.press("Enter")
		me.see("screen ")
		me.press("O", "Enter", "Down", "D", "Enter")
		me.see("alice…no coverage", "bob 99910100002 off")
	})
}

func TestNodesByKey(t *testing.T) {
	use(t, small, "attach alice a1", func(me *user) {
		me.press("2")
		me.see("hlr1 hlr up 3 5", "pc 101, title 99910000001, linked to stp-home")
		me.press("F", "Enter")
		me.see("hlr1 hlr DOWN")
		me.press("R", "Enter", "End")
		me.see("stp-abroad stp up")
		me.miss("DOWN")
		me.press("Home", "T", "Enter", "1")
		me.see("hlr1 restarts", "reset")
	})
}

func TestOverloadHasGraphs(t *testing.T) {
	for _, s := range []size{small, large} {
		use(t, s, "set hlr1 capacity=20", func(me *user) {
			me.press("2", "L", "Ctrl-U")
			me.enter("load start mix=attach rate=60")
			me.pass(0)
			me.see("the clock now runs at 1x")
			me.send("+")
			me.pass(400 * time.Millisecond)
			me.press("Space")
			me.see("hlr1 hlr overload", "capacity 20", "level peak 6", "shed mobility peak…all ", "█")
			me.run("filter shed")
			me.see("!…shed: ignored")
		})
	}
}

func TestACallOnThePhones(t *testing.T) {
	use(t, small, "attach alice a1;attach bob b1;call alice bob;move alice c1", func(me *user) {
		me.press("4")
		me.see("alice…c1 off active, bob", "bob…b1 off active, alice", "anchored at msc1, served by msc3")
		me.press("X", "Enter")
		me.see("call none")
		me.miss("active")
	})
}

func TestAnEstimateStandsBesideTheTruth(t *testing.T) {
	use(t, small, "attach alice a1;place alice 52.523 13.405", func(me *user) {
		me.press("5", "L")
		me.see("› locate alice client=psap")
		me.press("Enter")
		me.see("truth 52.52300, 13.40500", "estimate 52.51999, 13.39999 476 m off; arc by ta, holds the truth", "···")
		me.press("1", "P", "P", "P", "P", "P")
		me.see("TA Response msc1 → smlc1", "about 550 m")
		me.press("F")
		me.see("connection 1", "of 7", "Perform Location Request")
	})
}

func TestALoadDoesNotWashAwayWhatTheUserHasDone(t *testing.T) {
	use(t, small, "attach alice a1;load mix=attach count=700;filter !load", func(me *user) {
		me.see("23 rows", "older are gone")
	})
}

func TestTheMap(t *testing.T) {
	use(t, small, "attach alice a1", func(me *user) {
		me.press("5")
		me.see("off the map: x1", "● alice", "▲ a2", "▲ b1", "1 km")
		north, top, _ := me.find("▲ a2")
		east, middle, _ := me.find("▲ b1")
		west, bottom, _ := me.find("▲ c1")
		if top >= middle || middle >= bottom || west >= north || north >= east {
			t.Errorf("the cells are not where they lie:\n%s", me.text())
		}
		me.click("▲ b1")
		me.see("› move alice b1")
		me.press("Enter", "Z", "Z", "Z")
		me.see("● alice", "off the map:…a1", "200 m")
	})
}
