package server

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"os"
	"strings"
	"testing"

	"coresim/internal/kernel/event"
	"coresim/internal/network"
	"coresim/topology"
)

// serveWhile runs the built-in network for as long as work takes on its loop, and returns the log.
func serveWhile(t *testing.T, capture *Capture, work func(*network.Network)) (string, error) {
	t.Helper()
	n, err := network.New(topology.Builtin(), network.Options{Wall: true})
	if err != nil {
		t.Fatal(err)
	}
	defer n.Close()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	n.Loop.Post(func() {
		work(n)
		stop()
	})
	var log bytes.Buffer
	err = Run(ctx, n, Config{Log: slog.New(slog.NewTextHandler(&log, nil)), Capture: capture, Ready: func(string, string) {}})
	return log.String(), err
}

func TestAFloodOfNotesHidesNoOther(t *testing.T) {
	log, err := serveWhile(t, nil, func(n *network.Network) {
		for range 10000 {
			n.Events.Notef("lab", event.Drop, "babble\n\x1b[2J")
		}
		n.Events.Notef("lab", event.LinkState, "the link is down")
	})
	if err != nil || strings.Count(log, "babble") != linesPerSecond || strings.Contains(log, "\x1b") ||
		!strings.Contains(log, `level=INFO msg="the link is down" at=lab topic=link`) || !strings.Contains(log, "9900 more") {
		t.Errorf("%v\n%s", err, log)
	}
}

func TestTheNetworkOutlivesItsCapture(t *testing.T) {
	reader, writer, _ := os.Pipe()
	_ = reader.Close()
	worked := false
	log, err := serveWhile(t, &Capture{Stream: writer}, func(*network.Network) { worked = true })
	if !worked || !errors.As(err, new(*os.PathError)) || !strings.Contains(log, "the capture has failed") {
		t.Errorf("%v\n%s", err, log)
	}
}
