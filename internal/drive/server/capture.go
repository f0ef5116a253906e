package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"

	"coresim/internal/inspect/capture"
	"coresim/internal/kernel/event"
	"coresim/internal/network"
)

const captureBacklog = 1 << 17

// recorder writes the capture from a goroutine of its own. Whenever it has caught up, the file is whole.
type recorder struct {
	feed   *event.Feed
	log    *slog.Logger
	cancel func()
	done   chan struct{}
	err    error
}

func startCapture(n *network.Network, to io.Writer, log *slog.Logger) *recorder {
	r := &recorder{feed: event.NewFeed(captureBacklog), log: log, done: make(chan struct{})}
	r.cancel = n.Events.Subscribe(func(e *event.Event) {
		if e.Kind == event.Wire || e.Kind == event.Link {
			r.feed.Put(e)
		}
	})
	go r.write(capture.NewWriter(to, n.Loop.Start()), n.Disk.Follow(context.Background()))
	return r
}

func (r *recorder) write(w *capture.Writer, awaitDisk func(more int)) {
	defer close(r.done)
	r.check(w.Flush()) // a reader of a pipe waits for the header
	for e := range r.feed.C {
		awaitDisk(len(r.feed.C))
		_ = w.Write(e) // Flush returns the error too
		if len(r.feed.C) == 0 {
			r.check(w.Flush())
		}
	}
}

// check keeps the first error. A full disk, or a Wireshark that has quit, does not end the network.
func (r *recorder) check(err error) {
	if err != nil && r.err == nil {
		r.err = fmt.Errorf("the capture is not whole: %w", err)
		r.log.Error("the capture has ended, and the network goes on", "error", err)
	}
}

func (r *recorder) stop() error {
	r.cancel()
	if !finish(r.feed, r.done) {
		return errors.New("the capture is not whole: its reader has stopped reading")
	}
	if missed := r.feed.Missed(); missed > 0 {
		r.log.Warn("the capture could not keep up", "missed", missed)
	}
	return r.err
}
