package soak

import (
	"fmt"
	"slices"
	"time"

	"coresim/internal/stack/bssmap"
	"coresim/topology"
)

// traffic is what subscribers and operators do. Nothing in it lets a centre give a message up for good.
var traffic = []action{
	{10, "", func(g *generator) { g.emit("attach %s %s", g.who(), g.cell()) }},
	{3, "", func(g *generator) { g.emit("detach %s", g.who()) }},
	{5, topology.SGSN, func(g *generator) { g.emit("gprs-attach %s %s", g.who(), g.cell()) }},
	{2, topology.SGSN, func(g *generator) { g.emit("gprs-detach %s", g.who()) }},
	{18, "", func(g *generator) { g.emit("move %s %s", g.who(), g.cell()) }},
	{3, "", func(g *generator) { g.toggle("coverage "+g.who(), "off", "on") }},
	{2, "", func(g *generator) { g.emit("purge %s", g.who()) }},
	{18, topology.SMSC, (*generator).message},
	{10, "", func(g *generator) {
		from := pick(g, g.subscribers)
		g.emit("call %s %s%s", from, g.who(), g.oneOf("", "", "", "", " answer=no", " answer=reject"))
		if g.IntN(2) == 0 {
			g.later(g.gap()+200*time.Millisecond, "move %s %s", from, g.cell())
		}
	}},
	{8, topology.Exchange, func(g *generator) {
		line := g.line()
		g.emit(g.oneOf("call %s %s%s", "call %[2]s %[1]s%[3]s"), line, g.who(), g.oneOf("", "", "", " answer=no", " answer=reject"))
		if g.IntN(2) == 0 {
			g.later(g.gap(), "hangup %s", line)
		}
	}},
	{1, topology.Exchange, func(g *generator) { g.emit("ussd %s **%s*+%s#", g.who(), g.oneOf("21", "61", "67"), g.line()) }},
	{4, "", func(g *generator) { g.emit("hangup %s", g.who()) }},
	{1, "", func(g *generator) { g.emit("emergency %s", g.who()) }},
	{2, "", func(g *generator) {
		g.emit("move %s %s mishap=%s", g.who(), g.cell(), g.oneOf("no-show", "lost", "hangup", "unknown-cell", "target-dies"))
	}},
	{1, "", func(g *generator) { g.emit("ussd %s **%s*%s#", g.who(), g.oneOf("21", "61", "62", "67"), g.number()) }},
	{8, topology.GMLC, func(g *generator) {
		if clients := pick(g, g.ofType(topology.GMLC)).Clients; len(clients) > 0 {
			g.emit("locate %s client=%s %s", g.who(), pick(g, clients).Name,
				g.oneOf("", "", "domain=ps", "response=low-delay", "type=last-known", "type=initial", "type=deferred", "type=cancel"))
		}
	}},
	{2, topology.SMLC, func(g *generator) { g.emit("locate-self %s %s", g.who(), g.oneOf("", "domain=ps")) }},
	{1, topology.GMLC, func(g *generator) {
		g.emit("set %s privacy=%s", g.who(), g.oneOf("universal", "none", "'{call_unrelated: {others: verify}}'"))
		g.emit("consent %s %s", g.lastSubscriber, g.oneOf("grant", "deny", "ignore"))
	}},
	{2, topology.SMLC, func(g *generator) {
		if len(g.lmus) > 0 {
			g.emit(g.oneOf("attach %s %s", "move %s %s", "detach %[1]s"), pick(g, g.lmus), g.cell())
		}
	}},
	{2, topology.SMSC, func(g *generator) { g.toggle("memory "+g.who(), "full", "free") }},
	{5, "", func(g *generator) {
		g.emit("ussd %s %s", g.who(), g.oneOf("*#100#", "*101#", "*101# 1", "1", "*#21#", "##002#"))
	}},
	{2, "", func(g *generator) {
		g.emit(g.oneOf("ussd-notify %s hello", "ussd-request %s well", "ussd-request %s well yes"), g.who())
	}},
	{1, "", func(g *generator) { g.emit("ussd-cancel %s", g.who()) }},
	{4, "", func(g *generator) {
		g.emit("set %s %s", g.who(), g.oneOf("barring=allECT-Barred", "barring=none", "category=test", "apns=one,two", "ist=30",
			"teleservices=telephony,allShortMessageServices,automaticFacsimileGroup3", "teleservices=telephony,allShortMessageServices"))
	}},
	{1, "", func(g *generator) { g.emit("trace %s %s", g.who(), g.oneOf("on", "off")) }},
	{1, "", func(g *generator) {
		if g.corrupting {
			who := g.who()
			g.emit("withdraw %s", who)
			g.later(g.gap(), "provision %s", who)
		}
	}},
}

var disruptions = []action{
	{12, "", (*generator).fault},
	{4, "", func(g *generator) { g.emit("restart %s", g.busyNode()) }},
	{3, "", func(g *generator) {
		name := pick(g, slices.Concat(g.nodes, g.stps)).Name
		g.emit("fail %s silent=%s", name, g.oneOf("true", "false"))
		g.later(g.gap(), "%s %s", g.oneOf("recover", "restart"), name)
	}},
	{2, "", func(g *generator) { g.emit("fault cut %s duration=%v", g.busyNode(), g.gap()+time.Millisecond) }},
	{2, topology.MSC, (*generator).supervise},
	{1, "", func(g *generator) {
		if name := g.busyNode(); !slices.ContainsFunc(g.ofType(topology.BSC), func(n *topology.Node) bool { return n.Name == name }) {
			g.emit("set %s capacity=%d", name, 1+g.IntN(20))
		}
	}},
}

// line returns a number of an exchange: its own, or one of the few that start with each of its others.
func (g *generator) line() string {
	x := pick(g, g.ofType(topology.Exchange))
	if len(x.Trunks.Numbers) == 0 || g.IntN(5) == 0 {
		return string(x.GT)
	}
	number := fmt.Sprint(pick(g, x.Trunks.Numbers), "000", g.IntN(2))
	return number[:min(len(number), 15)]
}

// supervise resets some circuits, or blocks them for a while.
func (g *generator) supervise() {
	switches := g.ofType(topology.MSC, topology.Exchange)
	a, b := pick(g, switches), pick(g, switches)
	codes := g.oneOf("1", "2", "1-4", "1-40")
	if slices.ContainsFunc(slices.Concat(a.Trunks.Groups, b.Trunks.Groups), func(t topology.TrunkGroup) bool { return t.To == a || t.To == b }) {
		codes = ""
	}
	switch {
	case a == b:
	case g.IntN(2) == 0:
		g.emit("circuits reset %s %s %s", a.Name, b.Name, codes)
	default:
		g.emit("circuits block %s %s %s", a.Name, b.Name, codes)
		g.later(g.gap(), "circuits unblock %s %s %s", a.Name, b.Name, codes)
	}
}

// busyNode is as often an HLR or a centre, which all traffic needs, as any node.
func (g *generator) busyNode() string {
	return pick(g, pick(g, [][]*topology.Node{g.nodes, g.ofType(topology.HLR, topology.SMSC)})).Name
}

func (g *generator) toggle(start, now, then string) {
	g.emit("%s %s", start, now)
	g.later(g.gap(), "%s %s", start, then)
}

// message sends a text that no other message has, so that it can be found in an inbox.
func (g *generator) message() {
	g.messages++
	text := fmt.Sprintf("m%d", g.messages)
	for g.IntN(10) == 0 {
		text += fmt.Sprintf("-%0150d", 0) // another part
	}
	from := pick(g, g.subscribers)
	if g.IntN(8) == 0 {
		from = pick(g, g.ofType(topology.SMSC)).Name
	}
	g.emit("sms %s %s %s%s", from, g.who(), text, g.oneOf("", "", "", " report=true"))
}

// configure changes how a node works, before anything else happens.
func (g *generator) configure() {
	n := pick(g, slices.Concat(g.nodes, g.ofType(topology.HLR, topology.SMLC)))
	settings := []string{"map_version=2", "map_version=1", "priorities=none"}
	switch n.Type {
	case topology.Exchange:
		settings = []string{"overlap=true"}
	case topology.BSC:
		n, settings = n.MSC, []string{"ciphering=none", "ciphering=a5/1"}
	case topology.HLR:
		settings = append(settings, "vectors=1", "super_charger=true", "add=true", "waiting_list=0")
	case topology.VLR:
		settings = append(settings, "authenticate=always", "super_charger=true", "add=true", "paging_area=true")
	case topology.SMLC:
		settings = []string{"ls=map-draft", "ls=bssap-le", "concurrent=1"}
	case topology.SGSN:
		settings = []string{"authenticate=always", "super_charger=true", "add=true"}
	}
	if n.Via == nil {
		g.emit("set %s %s", n.Name, pick(g, settings))
	}
}

// operations are those that the traffic causes.
var operations = []string{
	"sendAuthenticationInfo", "updateLocation", "updateGprsLocation", "insertSubscriberData", "deleteSubscriberData", "cancelLocation",
	"sendIdentification", "purgeMS", "reset", "restoreData", "checkIMEI", "mo-ForwardSM", "mt-ForwardSM", "sendRoutingInfoForSM",
	"reportSM-DeliveryStatus", "readyForSM", "alertServiceCentre", "processUnstructuredSS-Request",
	"sendRoutingInfo", "provideRoamingNumber", "prepareHandover", "prepareSubsequentHandover", "sendEndSignal", "processAccessSignalling",
	"sendRoutingInfoForLCS", "provideSubscriberLocation", "subscriberLocationReport",
}

func (g *generator) fault() {
	kind := g.oneOf("drop", "drop", "delay "+(g.gap()%time.Minute).String(), "duplicate", "duplicate", "reorder", "error")
	if g.corrupting && g.IntN(2) == 0 {
		kind = g.oneOf("corrupt", "corrupt", "duplicate "+(g.gap()%time.Minute).String())
	}
	selector := g.oneOf("", "from=", "to=", "node=", "operation=", "operation=")
	if kind != "error" && len(g.ofType(topology.BSC)) > 0 && g.IntN(3) == 0 {
		g.emit("fault %s operation=%s %s", kind, pick(g, bssmap.Names()), g.oneOf("count=1", "count=3", "skip=1 count=1", "share=0.3"))
		return
	}
	switch selector {
	case "":
	case "operation=":
		selector += pick(g, operations)
	default:
		selector += g.busyNode()
	}
	switch {
	case kind != "error" && g.IntN(8) == 0:
		selector = "operation=" + g.oneOf("IAM", "SAM", "ACM", "ANM", "REL", "REL", "RLC", "RSC", "GRA", "CGU")
	case kind != "error":
		selector += g.oneOf("", "", " message=answer", " message=any", " message=continue", " message=end")
	case g.corrupting:
		kind += " " + g.oneOf("unknownSubscriber", "roamingNotAllowed", "absentSubscriberSM", "illegalSubscriber", "sm-DeliveryFailure", "unidentifiedSubscriber")
	}
	extent := g.oneOf("count=1", "count=3", "skip=1 count=1", "share=0.3 duration=1m", "share=0.1", "share=0.3", "duration=10s")
	g.emit("fault %s %s %s", kind, selector, extent)
}
