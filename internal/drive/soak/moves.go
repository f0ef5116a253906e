package soak

import (
	"fmt"
	"slices"
	"time"

	"coresim/topology"
)

// traffic is what subscribers and operators do. Nothing in it lets a centre give a message up for good.
var traffic = []move{
	{10, "", func(a *author) { a.say("attach %s %s", a.who(), a.cell()) }},
	{3, "", func(a *author) { a.say("detach %s", a.who()) }},
	{5, topology.SGSN, func(a *author) { a.say("gprs-attach %s %s", a.who(), a.cell()) }},
	{2, topology.SGSN, func(a *author) { a.say("gprs-detach %s", a.who()) }},
	{18, "", func(a *author) { a.say("move %s %s", a.who(), a.cell()) }},
	{3, "", func(a *author) { a.toggle("coverage "+a.who(), "off", "on") }},
	{2, "", func(a *author) { a.say("purge %s", a.who()) }},
	{18, topology.SMSC, (*author).message},
	{10, "", func(a *author) {
		from := pick(a, a.people)
		a.say("call %s %s%s", from, a.who(), a.oneOf("", "", "", "", " answer=no", " answer=reject"))
		if a.IntN(2) == 0 {
			a.later(a.gap()+200*time.Millisecond, "move %s %s", from, a.cell())
		}
	}},
	{4, "", func(a *author) { a.say("hangup %s", a.who()) }},
	{1, "", func(a *author) { a.say("emergency %s", a.who()) }},
	{2, "", func(a *author) {
		a.say("move %s %s mishap=%s", a.who(), a.cell(), a.oneOf("no-show", "lost", "hangup", "unknown-cell", "target-dies"))
	}},
	{1, "", func(a *author) { a.say("ussd %s **%s*%s#", a.who(), a.oneOf("21", "61", "62", "67"), a.number()) }},
	{8, topology.GMLC, func(a *author) {
		if clients := pick(a, a.ofType(topology.GMLC)).Clients; len(clients) > 0 {
			a.say("locate %s client=%s %s", a.who(), pick(a, clients).Name,
				a.oneOf("", "", "domain=ps", "response=low-delay", "type=last-known", "type=initial", "type=deferred", "type=cancel"))
		}
	}},
	{2, topology.SMLC, func(a *author) { a.say("locate-self %s %s", a.who(), a.oneOf("", "domain=ps")) }},
	{1, topology.GMLC, func(a *author) {
		a.say("set %s privacy=%s", a.who(), a.oneOf("universal", "none", "'{call_unrelated: {others: verify}}'"))
		a.say("consent %s %s", a.busy, a.oneOf("grant", "deny", "ignore"))
	}},
	{2, topology.SMLC, func(a *author) {
		if len(a.lmus) > 0 {
			a.say(a.oneOf("attach %s %s", "move %s %s", "detach %[1]s"), pick(a, a.lmus), a.cell())
		}
	}},
	{2, topology.SMSC, func(a *author) { a.toggle("memory "+a.who(), "full", "free") }},
	{5, "", func(a *author) {
		a.say("ussd %s %s", a.who(), a.oneOf("*#100#", "*101#", "*101# 1", "1", "*#21#", "##002#"))
	}},
	{2, "", func(a *author) {
		a.say(a.oneOf("ussd-notify %s hello", "ussd-request %s well", "ussd-request %s well yes"), a.who())
	}},
	{1, "", func(a *author) { a.say("ussd-cancel %s", a.who()) }},
	{4, "", func(a *author) {
		a.say("set %s %s", a.who(), a.oneOf("barring=allECT-Barred", "barring=none", "category=test", "apns=one,two", "ist=30",
			"teleservices=telephony,allShortMessageServices,automaticFacsimileGroup3", "teleservices=telephony,allShortMessageServices"))
	}},
	{1, "", func(a *author) { a.say("trace %s %s", a.who(), a.oneOf("on", "off")) }},
	{1, "", func(a *author) {
		if a.wild {
			who := a.who()
			a.say("withdraw %s", who)
			a.later(a.gap(), "provision %s", who)
		}
	}},
}

var troubles = []move{
	{12, "", (*author).fault},
	{4, "", func(a *author) { a.say("restart %s", a.busyNode()) }},
	{3, "", func(a *author) {
		name := pick(a, slices.Concat(a.nodes, a.stps)).Name
		a.say("fail %s silent=%s", name, a.oneOf("true", "false"))
		a.later(a.gap(), "%s %s", a.oneOf("recover", "restart"), name)
	}},
	{2, "", func(a *author) { a.say("fault cut %s duration=%v", a.busyNode(), a.gap()+time.Millisecond) }},
	{1, "", func(a *author) { a.say("set %s capacity=%d", a.busyNode(), 1+a.IntN(20)) }},
}

// busyNode is as often an HLR or a centre, which all traffic needs, as any node.
func (a *author) busyNode() string {
	return pick(a, pick(a, [][]*topology.Node{a.nodes, a.ofType(topology.HLR, topology.SMSC)})).Name
}

func (a *author) toggle(start, now, then string) {
	a.say("%s %s", start, now)
	a.later(a.gap(), "%s %s", start, then)
}

// message sends a text that no other message has, so that it can be found in an inbox.
func (a *author) message() {
	a.messages++
	text := fmt.Sprintf("m%d", a.messages)
	for a.IntN(10) == 0 {
		text += fmt.Sprintf("-%0150d", 0) // another part
	}
	from := pick(a, a.people)
	if a.IntN(8) == 0 {
		from = pick(a, a.ofType(topology.SMSC)).Name
	}
	a.say("sms %s %s %s%s", from, a.who(), text, a.oneOf("", "", "", " report=true"))
}

// configure changes how a node works, before anything else happens.
func (a *author) configure() {
	n := pick(a, slices.Concat(a.nodes, a.ofType(topology.HLR, topology.SMLC)))
	settings := []string{"map_version=2", "map_version=1", "priorities=none"}
	switch n.Type {
	case topology.HLR:
		settings = append(settings, "vectors=1", "super_charger=true", "add=true", "waiting_list=0")
	case topology.VLR:
		settings = append(settings, "authenticate=always", "super_charger=true", "add=true", "paging_area=true")
	case topology.SMLC:
		settings = []string{"ls=map-draft", "ls=bssap-le", "concurrent=1"}
	case topology.SGSN:
		settings = []string{"authenticate=always", "super_charger=true", "add=true"}
	}
	a.say("set %s %s", n.Name, pick(a, settings))
}

// operations are those that the traffic causes.
var operations = []string{
	"sendAuthenticationInfo", "updateLocation", "updateGprsLocation", "insertSubscriberData", "deleteSubscriberData", "cancelLocation",
	"sendIdentification", "purgeMS", "reset", "restoreData", "checkIMEI", "mo-ForwardSM", "mt-ForwardSM", "sendRoutingInfoForSM",
	"reportSM-DeliveryStatus", "readyForSM", "alertServiceCentre", "processUnstructuredSS-Request",
	"sendRoutingInfo", "provideRoamingNumber", "prepareHandover", "prepareSubsequentHandover", "sendEndSignal", "processAccessSignalling",
	"sendRoutingInfoForLCS", "provideSubscriberLocation", "subscriberLocationReport",
}

func (a *author) fault() {
	kind := a.oneOf("drop", "drop", "delay "+(a.gap()%time.Minute).String(), "duplicate", "duplicate", "reorder", "error")
	if a.wild && a.IntN(2) == 0 {
		kind = a.oneOf("corrupt", "corrupt", "duplicate "+(a.gap()%time.Minute).String())
	}
	selector := a.oneOf("", "from=", "to=", "node=", "operation=", "operation=")
	switch selector {
	case "":
	case "operation=":
		selector += pick(a, operations)
	default:
		selector += a.busyNode()
	}
	switch {
	case kind != "error":
		selector += a.oneOf("", "", " message=answer", " message=any", " message=continue", " message=end")
	case a.wild:
		kind += " " + a.oneOf("unknownSubscriber", "roamingNotAllowed", "absentSubscriberSM", "illegalSubscriber", "sm-DeliveryFailure", "unidentifiedSubscriber")
	}
	extent := a.oneOf("count=1", "count=3", "skip=1 count=1", "share=0.3 duration=1m", "share=0.1", "share=0.3", "duration=10s")
	a.say("fault %s %s %s", kind, selector, extent)
}
