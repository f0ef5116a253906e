package gmlc

import (
	"time"

	"coresim/internal/element"
	"coresim/internal/kernel/recent"
	"coresim/internal/kernel/sim"
	"coresim/internal/kernel/tree"
	"coresim/internal/ran/positioning"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// remembered is how many subscribers' last deliveries are kept for showing, at the least.
const remembered = 10_000

type gmlc struct {
	*element.Base
	targets       element.Targets
	deferred      map[topology.IMSI][]*request
	waiting       int // how many those are
	lastReference gsmmap.LCSReferenceNumber
	// timers owns the timers of deferred requests, which go on while the node is down.
	timers *sim.Scope

	emergencies       *recent.Map[topology.IMSI, emergency]
	callers           *recent.Map[topology.E164, topology.IMSI] // who last had each routing key
	esrks             element.ESRKs
	deliveries        *recent.Map[topology.IMSI, delivery]
	requests, reports int
}

// delivery is the last thing that a client was told of a subscriber.
type delivery struct {
	client   string
	event    string // "request", or the event of a report
	estimate positioning.Estimate
	failure  string // why a deferred request gave none
	at       time.Duration
	reports  int
}

// New returns a GMLC with the clients of its settings.
func New(base *element.Base, targets element.Targets) element.GMLC {
	g := &gmlc{Base: base, targets: targets, deferred: map[topology.IMSI][]*request{}, timers: base.Loop.NewScope(base.Node.Name)}
	g.Recovered(true)
	element.Serve(g.Base, gsmmap.SubscriberLocationReport, g.subscriberLocationReport)
	return g
}

// Recovered forgets all but the deferred requests after a restart. Their clients still wait, and so do the serving nodes.
func (g *gmlc) Recovered(restarted bool) {
	if restarted {
		g.emergencies, g.callers = recent.New[topology.IMSI, emergency](remembered), recent.New[topology.E164, topology.IMSI](remembered)
		g.deliveries = recent.New[topology.IMSI, delivery](remembered)
	}
}

const immediate = "request"

func (g *gmlc) deliver(imsi topology.IMSI, d delivery) {
	last, _ := g.deliveries.Get(imsi)
	if d.at, d.reports = g.Loop.Now(), last.reports; d.event != immediate {
		d.reports++
		g.reports++
		if d.failure != "" {
			g.Notef("tells %s of %s (%s): %s", d.client, g.Plan.NameOf(imsi), d.event, d.failure)
		} else {
			g.Notef("tells %s of %s (%s): %v", d.client, g.Plan.NameOf(imsi), d.event, d.estimate)
		}
	}
	g.deliveries.Put(imsi, d, 1)
}

// State counts what the GMLC has done, and lists its clients.
func (g *gmlc) State() []*tree.Node {
	clients := tree.NewByName("clients")
	for _, c := range g.Settings.Clients {
		clients.Add(tree.NewMap(c.Name, tree.NewString("type", c.Type.String()), tree.NewStringOrNull("number", c.Number)))
	}
	return []*tree.Node{tree.NewInt("requests", g.requests), tree.NewInt("reports", g.reports), tree.NewInt("deferred", g.waiting), clients}
}

// StateOf returns what a client was last told of a subscriber.
func (g *gmlc) StateOf(who element.Identity) (*tree.Node, bool) {
	d, told := g.deliveries.Get(who.IMSI)
	d.estimate.Age += g.Loop.Now() - d.at
	waiting := len(g.deferred[who.IMSI])
	call, _ := g.emergencies.Get(who.IMSI)
	return tree.NewMap("", tree.NewName("client", d.client), tree.NewStringOrNull("event", d.event), d.estimate.State("estimate", nil),
		tree.NewStringOrNull("failure", d.failure), tree.NewInt("reports", d.reports), tree.NewInt("deferred", waiting),
		tree.NewStringOrNull("esrd", call.esrd), tree.NewStringOrNull("esrk", call.esrk)), told || waiting > 0
}
