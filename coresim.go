// Package coresim runs a simulated 2G/3G core network inside a Go program or test. It runs commands,
// reads state, and lets the program be the MAP user of any node: see [Network.Join].
//
// Everything here may be called from any goroutine. A network without links runs on a virtual clock, which
// moves only while some call waits, and jumps over every pause. Used from one goroutine, such a network
// repeats itself exactly.
package coresim

import (
	"cmp"
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"coresim/internal/drive/command"
	"coresim/internal/inspect/capture"
	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/event"
	"coresim/internal/network"
	"coresim/topology"
)

// linkWait bounds the wait for links, where the context sets no earlier deadline.
const linkWait = time.Minute

// ErrClosed is the error of every call on a network that has been closed.
var ErrClosed = errors.New("coresim: the network is closed")

// Options says which network to open, and how. The zero value is the built-in network.
type Options struct {
	File string // the path of a network file
	Text string // or its content
	Seed uint64 // the source of all chance; 0 means 1, the program's default

	Capture io.Writer // gets every message in pcap format; complete after Close
	Trace   io.Writer // gets every event, decoded, as JSON Lines; complete after Close

	// Only names the nodes to simulate, where the others are reached over a link.
	Only []string
}

// Network is a running network.
type Network struct {
	clock *clock

	// These belong to the loop.
	net     *network.Network
	session *command.Session
	users   map[*topology.Node]*User

	flushes []func() error
	close   func() error
}

// Open starts a network. One that has links runs on the wall clock, and does not wait for them to come
// up: see [Network.AwaitLinks].
func Open(options Options) (*Network, error) {
	top, err := options.topology()
	if err != nil {
		return nil, err
	}
	net, err := network.New(top, network.Options{Seed: cmp.Or(options.Seed, 1), Wall: len(top.Links) > 0, Only: options.Only})
	if err != nil {
		return nil, err
	}
	n := &Network{net: net, session: command.NewSession(net), users: map[*topology.Node]*User{}}
	n.record(&options)
	n.close = sync.OnceValue(n.shutDown)
	n.clock = startClock(net.Loop)
	return n, nil
}

func (o *Options) topology() (*topology.Network, error) {
	switch {
	case o.File != "" && o.Text != "":
		return nil, errors.New("coresim: give a network's File or its Text, not both")
	case o.File != "":
		return topology.Load(o.File)
	case o.Text != "":
		return topology.Parse("network", []byte(o.Text))
	}
	return topology.Builtin(), nil
}

func (n *Network) record(options *Options) {
	if options.Capture != nil {
		w := capture.NewWriter(options.Capture, n.net.Loop.Start())
		n.net.Events.Subscribe(func(e *event.Event) { _ = w.Write(e) }) // Flush returns the error too
		n.flushes = append(n.flushes, w.Flush)
	}
	if options.Trace != nil {
		decoder, w := trace.NewDecoder(), trace.NewWriter(options.Trace)
		n.net.Events.Subscribe(func(e *event.Event) { w.Write(decoder.Decode(e)) })
		n.flushes = append(n.flushes, w.Flush)
	}
}

// AwaitLinks waits until every link is up, for a minute at most. The error says what is wrong with
// those that are not.
func (n *Network) AwaitLinks(ctx context.Context) error {
	return n.clock.await(ctx, func(done func(error)) (abandon func()) {
		scope := n.net.Loop.NewScope("links")
		scope.Go(func() { done(n.net.Fabric.Links.Wait(scope, linkWait)) })
		return scope.Kill
	})
}

// Elapsed returns the time on the network's clock since it was opened.
func (n *Network) Elapsed() (elapsed time.Duration) {
	n.clock.read(func() { elapsed = n.net.Loop.Now() })
	return elapsed
}

// Close ends the network, takes leave of the peers on its links, and completes the capture and the
// trace, whose errors it returns. Calls that are waiting return ErrClosed.
func (n *Network) Close() error { return n.close() }

func (n *Network) shutDown() error {
	n.clock.stop(func() {
		n.net.Fabric.Links.Disconnect()
		n.net.Close()
	})
	var errs []error
	for _, flush := range n.flushes {
		errs = append(errs, flush())
	}
	return errors.Join(errs...)
}
