package ainterface

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"coresim/internal/element"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/bssmap"
	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/topology"
)

const (
	// resetLimit is how long a reset waits for its acknowledgement: T4 and T16 (TS 48.008, 3.2.3).
	resetLimit = 5 * time.Second
	resetTries = 3
)

// User is the node behind an End. Its methods must not block.
type User interface {
	// Serves reports whether a node is at the other end of the interface.
	Serves(peer *topology.Node) bool
	// Offered takes a connection that a peer has opened.
	Offered(*Link) Receiver
	// Connectionless takes any such message but those of a reset.
	Connectionless(from *topology.Node, m *bssmap.Message)
	// TrafficChannels counts the connections that have one.
	TrafficChannels() int
}

// End is a node's end of the A interface. It implements element.AInterface.
type End struct {
	node      *element.Base
	user      User
	peers     map[mtp.PointCode]*peer
	links     map[uint64]*Link
	serial    uint64
	lingering int // connections whose release SCCP may still be repeating
}

// peer is how things stand with a node at the other end.
type peer struct {
	ready   bool // one side has acknowledged the other's reset
	tries   int  // left for the reset that is under way
	retry   sim.Timer
	changed sim.Condition
}

// New has a node take BSSAP at subsystem 254.
func New(node *element.Base, user User) *End {
	e := &End{node: node, user: user, peers: map[mtp.PointCode]*peer{}, links: map[uint64]*Link{}}
	node.SCCP.Bind(ssnOf(node.Node), e)
	node.SCCP.Listen(ssnOf(node.Node), e.offered)
	return e
}

func ssnOf(n *topology.Node) sccp.SSN {
	if n.Type == topology.BSC {
		return n.SSN
	}
	return sccp.SSNBSSAP
}

// addressOf never has a title, since the two ends are in one signalling network (TS 48.006, 8.1).
func addressOf(n *topology.Node) sccp.Address {
	return sccp.Address{RouteOnSSN: true, HasPC: true, PC: n.PC, SSN: ssnOf(n)}
}

// Peers returns the nodes at the other end, in the order of the file.
func (e *End) Peers() []*topology.Node {
	return slices.DeleteFunc(slices.Clone(e.node.Plan.Nodes()), func(n *topology.Node) bool { return !e.user.Serves(n) })
}

// nodeAt returns the peer that has an address. Nobody else is heard.
func (e *End) nodeAt(a sccp.Address) *topology.Node {
	for _, n := range e.node.Plan.Nodes() {
		if (a.HasPC && a.PC == n.PC || n.GT != "" && a.Title.Digits == string(n.GT)) && e.user.Serves(n) {
			return n
		}
	}
	e.node.Dropf(a, "the network file has no A interface between it and %s", e.node.Node.Name)
	return nil
}

func (e *End) peer(pc mtp.PointCode) *peer {
	if e.peers[pc] == nil {
		e.peers[pc] = new(peer)
	}
	return e.peers[pc]
}

// Send sends a connectionless message, and reports whether it could leave.
func (e *End) Send(to *topology.Node, m *bssmap.Message) bool {
	frame, err := m.Frame()
	if err == nil {
		err = e.node.SCCP.Send(sccp.Unitdata{Called: addressOf(to), Calling: addressOf(e.node.Node), Data: frame})
	}
	if err != nil {
		e.node.Events.Notef(e.node.Node.Name, event.Drop, "cannot send %s to %s: %v", bssmap.Name(frame), to.Name, err)
	}
	return err == nil
}

// Reset tells a peer that this end has no connections (TS 48.008, 3.1.4.1), unless the two are in step.
func (e *End) Reset(to *topology.Node) {
	if p := e.peer(to.PC); !p.ready && !e.node.Down {
		p.tries = resetTries
		e.sendReset(to, p)
	}
}

func (e *End) sendReset(to *topology.Node, p *peer) {
	if p.tries--; p.tries < 0 || !e.Send(to, bssmap.Of(&bssap.Reset{Cause: bssap.CauseEquipmentFailure})) {
		p.settle(false)
		return
	}
	e.node.Events.Logf(e.node.Node.Name, event.Reset, "sends a BSSAP reset to %s", to.Name)
	e.node.Scope.StartLong(&p.retry, resetLimit, func() { e.sendReset(to, p) })
}

func (p *peer) settle(ready bool) {
	p.ready = ready
	p.retry.Stop()
	p.changed.Broadcast()
}

// AwaitReset returns when the two ends are in step, which takes a reset the first time.
func (e *End) AwaitReset(with *topology.Node) error {
	p := e.peer(with.PC)
	if !p.retry.Running() {
		e.Reset(with)
	}
	if e.node.Scope.Until(&p.changed, resetLimit*resetTries, func() bool { return !p.retry.Running() }); p.ready {
		return nil
	}
	if err := e.node.CheckUp(); err != nil {
		return err
	}
	return fmt.Errorf("%w: %s does not acknowledge the reset of %s", dialogue.ErrUnreachable, with.Name, e.node.Node.Name)
}

// Unitdata implements sccp.User.
func (e *End) Unitdata(u sccp.Unitdata) {
	from := e.nodeAt(u.Calling)
	if from == nil {
		return
	}
	m, err := bssmap.Decode(u.Data)
	if err != nil {
		e.node.Dropf(u.Calling, "%v", err)
		return
	}
	switch known := m.Known.(type) {
	case *bssap.Reset:
		e.node.Events.Logf(e.node.Node.Name, event.Reset, "takes a BSSAP reset from %s: %v", from.Name, known.Cause)
		e.lose(func(l *Link) bool { return l.Peer == from }, fmt.Errorf("%w: %s has reset the A interface", dialogue.ErrAborted, from.Name))
		e.Send(from, bssmap.Of(new(bssap.ResetAcknowledge)))
		e.peer(from.PC).settle(true)
	case *bssap.ResetAcknowledge:
		e.peer(from.PC).settle(true)
	default:
		e.user.Connectionless(from, m)
	}
}

// Notice implements sccp.User. Send asks for none.
func (*End) Notice(sccp.Unitdata, sccp.ReturnCause) {}

// PeerLost ends all that runs through a point code.
func (e *End) PeerLost(pc mtp.PointCode) {
	if p := e.peers[pc]; p != nil {
		p.settle(false)
	}
	e.lose(func(l *Link) bool { return l.Peer.PC == pc }, fmt.Errorf("%w: the A interface has failed", dialogue.ErrAborted))
}

// Failed follows the node's own failure.
func (e *End) Failed() {
	for _, pc := range slices.Sorted(maps.Keys(e.peers)) {
		e.peers[pc].settle(false)
	}
	e.lose(func(*Link) bool { return true }, fmt.Errorf("%w: %s went down", dialogue.ErrAborted, e.node.Node.Name))
	e.lingering = 0
}

// Recovered resets every peer, since the node has lost its connections whether or not it has restarted.
func (e *End) Recovered() {
	for _, n := range e.Peers() {
		e.Reset(n)
	}
}

func (e *End) lose(affected func(*Link) bool, why error) {
	for _, serial := range slices.Sorted(maps.Keys(e.links)) {
		if l := e.links[serial]; l != nil && affected(l) {
			l.fail(why)
		}
	}
}

// LongLivedConnections counts those that are rightly there at rest.
func (e *End) LongLivedConnections() int { return e.user.TrafficChannels() + e.lingering }

// State returns the fields connections and a_interface, which has the state of each peer; or none without a peer.
func (e *End) State() []*tree.Node {
	peers := tree.NewByName("a_interface")
	for _, n := range e.Peers() {
		state := "not reset"
		if p := e.peers[n.PC]; p != nil && p.ready {
			state = "ready"
		}
		peers.Add(tree.NewString(n.Name, state))
	}
	if len(peers.Children) == 0 {
		return nil
	}
	return []*tree.Node{tree.NewInt("connections", len(e.links)), peers}
}
