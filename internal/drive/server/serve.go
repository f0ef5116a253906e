// Package server keeps a network up on the wall clock: with a log, a live capture and the HTTP API,
// until it is told to stop.
package server

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"time"

	"coresim/internal/drive/server/api"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/tree"
	"coresim/internal/network"
)

// Config says what goes with the network.
type Config struct {
	Log      *slog.Logger
	Capture  *Capture         // may be nil
	API      *api.Config      // may be nil
	MLP      string           // the address at which GMLCs serve their clients; may be empty
	MLPAllow []string         // who may connect to that; empty for any
	Drain    time.Duration    // how long open dialogues get to end
	Reloads  <-chan os.Signal // each has the network file read again; may be nil
	// SendReset has each HLR send reset to every VLR and SGSN, and not only to those that a state file names.
	SendReset bool
	// Ready is called once everything listens, with the URLs of the API and of MLP if they are served.
	Ready func(apiURL, mlpURL string)
}

// Run drives n until ctx ends, and then stops it in good order. The caller closes n.
func Run(ctx context.Context, n *network.Network, cfg Config) (err error) {
	var server *api.Server
	var gateway *api.Gateway
	var url, mlpURL string
	if cfg.MLP != "" {
		if gateway, err = api.ListenMLP(n, cfg.MLP, cfg.MLPAllow); err != nil {
			return err
		}
		gateway.Serve()
		defer gateway.Close()
		mlpURL = gateway.URL()
	}
	if cfg.API != nil {
		if server, err = api.Listen(n, *cfg.API); err != nil {
			return err
		}
		url = server.URL()
	}
	log := startLog(n, cfg.Log)
	defer log.stop()
	feeds := map[string]*event.Feed{"log": log.feed}
	var counts *api.CaptureCounts
	n.AllowReload(func() {})
	if cfg.Capture != nil {
		recorder, failure := startCapture(n, *cfg.Capture, cfg.Log)
		if failure != nil {
			return failure
		}
		feeds["capture"], counts = recorder.feed, &recorder.counts
		n.AllowReload(recorder.reopen)
		defer func() { err = errors.Join(err, recorder.stop()) }()
	}
	if server != nil {
		server.Serve(feeds, counts)
		defer server.Close()
	}
	n.ShedWhenBehind()
	n.Resume(cfg.SendReset)
	cfg.Ready(url, mlpURL)
	go reloadOnSignal(ctx, n, cfg.Reloads)

	_ = n.Loop.Run(ctx, func() bool { return false }) // ends with ctx

	n.Events.Notef("coresim", event.NodeState, "stopping: new dialogues are refused, and open ones have %v to end", cfg.Drain)
	if server != nil {
		server.Drain()
	}
	if gateway != nil {
		gateway.Drain()
	}
	if open := n.Drain(cfg.Drain); open > 0 {
		n.Events.Notef("coresim", event.Abort, "gave up on %s", tree.Count(open, "open dialogue"))
	}
	n.DisconnectClients()
	n.Fabric.Links.Disconnect()
	if err = n.Disk.Flush(); err != nil {
		err = fmt.Errorf("the last changes are lost, none of which had been confirmed: %w", err)
	}
	n.Events.Notef("coresim", event.NodeState, "stopped")
	return err
}

// reloadOnSignal takes the signals that come during one reload for one more.
func reloadOnSignal(ctx context.Context, n *network.Network, signals <-chan os.Signal) {
	for done := make(chan os.Signal, 1); receive(ctx, signals); receive(ctx, done) {
		n.Loop.Post(func() {
			scope := n.Loop.NewScope("reload")
			scope.Go(func() {
				defer func() { done <- nil }()
				_, _ = n.Reload(scope) // the log has the outcome
			})
		})
	}
}

func receive(ctx context.Context, from <-chan os.Signal) bool {
	select {
	case <-from:
		return ctx.Err() == nil
	case <-ctx.Done():
		return false
	}
}

// finish waits for the reader of a feed to get through it, unless it has stopped reading.
func finish(feed *event.Feed, done <-chan struct{}) bool {
	const stall = 2 * time.Second
	feed.Close()
	for {
		left := len(feed.C)
		select {
		case <-done:
			return true
		case <-time.After(stall):
			if len(feed.C) == left {
				return false
			}
		}
	}
}
