package gsup

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"coresim/internal/element"
	"coresim/internal/element/store"
	"coresim/internal/element/tcpserver"
	"coresim/internal/kernel/paged"
	"coresim/internal/kernel/sim"
	"coresim/internal/kernel/tree"
	"coresim/internal/ran"
	"coresim/internal/stack/gsup"
	"coresim/nodes/internal/visited"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

type node struct {
	*element.Base
	server   *tcpserver.Server
	throttle visited.Throttle

	clients map[clientName]*client // those that are connected
	arrived sim.Condition          // of clients
	serving map[clientName]int     // requests under way, which outlast a connection
	served  int                    // their sum
	updates map[update]*dialogue.Dialogue

	proxies [len(ran.Domains)]visited.Proxy
	records [len(ran.Domains)]paged.ByDigits[topology.IMSI, record]
	shelf   *store.Shelf[recordKey, recordRow]

	called      sccp.Address // of the message that is being received
	lastSession uint32
}

// New returns a node that has no clients yet.
func New(base *element.Base, throttle visited.Throttle) element.Keeper {
	n := &node{
		Base: base, throttle: throttle,
		clients: map[clientName]*client{}, serving: map[clientName]int{}, updates: map[update]*dialogue.Dialogue{},
	}
	for _, domain := range ran.Domains {
		n.proxies[domain] = visited.NewProxy(base, domain)
	}
	n.server = tcpserver.New(base, tcpserver.Config{
		Protocol: gsup.Protocol, Open: n.accept, NameIn: n.labelIn,
		Listener: func() topology.Listener { return n.Settings.GSUP.Listener },
	})
	user := subsystems{n.SCCP.Bound(n.Node.SSN), n}
	for _, ssn := range []sccp.SSN{n.Node.SSN, sccp.SSNVLR, sccp.SSNMSC, sccp.SSNSGSN} {
		n.SCCP.Bind(ssn, user)
	}
	n.MAP.OnOpen(n.answerAsCalled)
	element.Serve(base, gsmmap.CancelLocation, n.cancelLocation)
	element.Serve(base, gsmmap.InsertSubscriberData, n.insertSubscriberData)
	element.Serve(base, gsmmap.DeleteSubscriberData, n.deleteSubscriberData)
	element.Serve(base, gsmmap.MTForwardSM, n.mtForwardSM)
	n.MAP.Accept(gsmmap.NetworkUnstructuredSSContext)
	for _, op := range element.NetworkUSSD {
		n.MAP.Handle(op, n.networkUSSD)
	}
	n.serveUnsupported()
	return n
}

// subsystems gives one TCAP the messages for all of the node's subsystems, and notes whom each is for.
type subsystems struct {
	sccp.User
	n *node
}

func (s subsystems) Unitdata(in sccp.Unitdata) {
	s.n.called = in.Called
	s.User.Unitdata(in)
}

// answerAsCalled has a peer's dialogue answered from the number and the subsystem that it has called.
func (n *node) answerAsCalled(d *dialogue.Dialogue) {
	number := topology.E164(n.called.Title.Digits)
	if n.Plan.NodeByTitle(number) != n.Node {
		number = n.Node.GT
	}
	d.CallAs(sccp.Address{SSN: cmp.Or(n.called.SSN, n.Node.SSN), Title: sccp.E164(string(number))})
}

// domainOf returns the domain that a peer's dialogue is about.
func domainOf(d *dialogue.Dialogue) ran.Domain {
	if d.Address().SSN == sccp.SSNSGSN {
		return ran.Packet
	}
	return ran.Circuit
}

// Server implements tcpserver.Owner.
func (n *node) Server() *tcpserver.Server { return n.server }

// Failed ends every connection. The records stay, as the clients' own do.
func (n *node) Failed() {
	n.server.CloseAll("the node is down")
	clear(n.serving)
	n.served, n.arrived = 0, sim.Condition{}
}

// State lists the clients that are connected, and counts the records.
func (n *node) State() []*tree.Node {
	clients := tree.NewByName("clients")
	for _, name := range slices.Sorted(maps.Keys(n.clients)) {
		c := n.clients[name]
		clients.Add(tree.NewMap(c.conn.Name(), tree.NewString("gt", c.number()), tree.NewStringOrNull("address", c.conn.Remote)))
	}
	return []*tree.Node{
		clients, tree.NewInt("connected", len(n.clients)),
		tree.NewInt("subscribers", n.records[ran.Circuit].Len()), tree.NewInt("gprs_subscribers", n.records[ran.Packet].Len()),
	}
}

// Leaks finds requests and sessions that have not ended.
func (n *node) Leaks() []string {
	open := n.served + len(n.updates)
	for _, c := range n.clients {
		open += len(c.asked) + len(c.sessions)
	}
	if open == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%d procedures of its clients", open)}
}
