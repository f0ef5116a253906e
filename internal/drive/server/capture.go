package server

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"coresim/internal/drive/server/api"
	"coresim/internal/inspect/capture"
	"coresim/internal/kernel/event"
	"coresim/internal/network"
)

const (
	captureBacklog = 1 << 17
	captureBatch   = 64 << 10 // octets
	// captureReview is how often a capture that has failed is tried again, and one that works is looked after.
	captureReview = time.Second
)

// recorder writes the capture from a goroutine of its own. Whenever it has caught up, the file is whole. A full
// disk, or a Wireshark that has quit, does not end the network.
type recorder struct {
	feed    *event.Feed
	counts  api.CaptureCounts
	cancel  func()
	reopens chan chan struct{}
	done    chan struct{}

	// These belong to the goroutine.
	log      *slog.Logger
	file     captureFile
	encoder  *capture.Writer
	batch    bytes.Buffer // of whole packets
	messages uint64       // in the batch
	lost     uint64       // since the capture last worked
	failure  error        // nil while it works
	mayRetry bool
}

func newRecorder(start time.Time, to Capture, log *slog.Logger) (*recorder, error) {
	r := &recorder{feed: event.NewFeed(captureBacklog), reopens: make(chan chan struct{}), done: make(chan struct{}), log: log}
	r.encoder = capture.NewWriter(&r.batch, start)
	_ = r.encoder.Flush() // into memory
	r.file = captureFile{Capture: to, header: bytes.Clone(r.batch.Bytes()), file: to.Stream}
	if r.batch.Reset(); to.Stream == nil {
		if err := r.file.open(); err != nil {
			return nil, fmt.Errorf("--pcap: %w", err)
		}
	}
	r.check(r.file.append(nil)) // a reader of a pipe waits for the header
	return r, nil
}

func startCapture(n *network.Network, to Capture, log *slog.Logger) (*recorder, error) {
	r, err := newRecorder(n.Loop.Start(), to, log)
	if err != nil {
		return nil, err
	}
	r.cancel = n.Events.Subscribe(func(e *event.Event) {
		if e.Kind == event.Wire || e.Kind == event.Link {
			r.feed.Put(e)
		}
	})
	go r.run(n.Disk.Follow(context.Background()))
	return r, nil
}

func (r *recorder) run(awaitDisk func(more int)) {
	defer close(r.done)
	ticker := time.NewTicker(min(captureReview, cmp.Or(r.file.Every/4, captureReview)))
	defer ticker.Stop()
	for {
		select {
		case e, open := <-r.feed.C:
			if !open {
				r.write(r.batch.Len())
				r.check(cmp.Or(r.failure, r.file.close()))
				return
			}
			awaitDisk(len(r.feed.C))
			r.add(e)
		case <-ticker.C:
			r.review()
		case done := <-r.reopens:
			r.review()
			close(done)
		}
	}
}

func (r *recorder) add(e *event.Event) {
	before := r.batch.Len()
	_ = r.encoder.Write(e) // Flush returns the error too
	if err := r.encoder.Flush(); err != nil {
		r.check(err)
	}
	if f := &r.file; f.Size > 0 && max(f.size, int64(len(f.header)))+int64(r.batch.Len()) > f.Size {
		if r.write(before); f.hasPackets() && r.failure == nil {
			r.check(f.close())
		}
	}
	if r.messages++; len(r.feed.C) == 0 || r.batch.Len() >= captureBatch {
		r.write(r.batch.Len())
	}
}

// write takes the messages that have been counted out of the batch. After a failure it tries once a review.
func (r *recorder) write(octets int) {
	packets, messages := r.batch.Next(octets), r.messages
	if r.messages = 0; messages == 0 {
		return
	}
	if r.failure == nil || r.mayRetry {
		r.mayRetry = false
		r.check(r.file.append(packets))
	}
	if r.failure != nil {
		r.lost += messages
		r.counts.Lost.Add(messages)
	}
}

func (r *recorder) review() {
	if err := r.file.review(); err != nil {
		r.check(err)
	}
	// Only a write can show that a disk has room again, so one that has a header waits for the next message.
	if r.mayRetry = true; r.file.size == 0 {
		r.check(r.file.append(nil))
	}
}

// check notes that the capture has failed, or works again.
func (r *recorder) check(err error) {
	switch {
	case err != nil && r.failure == nil:
		r.counts.Failures.Add(1)
		r.log.Error("the capture has failed, and is tried again each second; the network goes on", "error", err)
	case err == nil && r.failure != nil:
		r.log.Warn("the capture has resumed", "lost", r.lost)
		r.lost = 0
	}
	r.failure = err
	r.counts.Down.Store(err != nil)
}

// reopen is for any goroutine but the loop's. It does not wait long for a reader that has stalled.
func (r *recorder) reopen() {
	done := make(chan struct{})
	select {
	case r.reopens <- done:
		<-done
	case <-time.After(captureReview):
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
	if r.failure != nil {
		return fmt.Errorf("the capture is not whole: %w", r.failure)
	}
	return nil
}
