package api

import (
	"fmt"
	"net/http"
	"strings"

	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/tree"
)

// streamBacklog is how many events wait for a slow client. Past it the client misses some.
const streamBacklog = 8192

// streamEvents sends a trace as it happens: JSON Lines, or server-sent events to a client that asks so.
func (s *Server) streamEvents(w http.ResponseWriter, r *http.Request) {
	subscribe := s.net.Events.Subscribe
	switch kind := r.URL.Query().Get("kind"); kind {
	case "":
	case "note":
		subscribe = func(hear func(*event.Event)) func() { return s.net.Events.SubscribeTo(event.Note, hear) }
	default:
		fail(w, http.StatusBadRequest, fmt.Errorf("kind is %.40q; give kind=note, or leave it out for every event", kind))
		return
	}
	select {
	case s.streams <- struct{}{}:
		defer func() { <-s.streams }()
	default:
		fail(w, http.StatusTooManyRequests, fmt.Errorf("%d streams of events are open already", maxStreams))
		return
	}
	feed := event.NewFeed(streamBacklog)
	var cancel func() // belongs to the loop
	defer s.net.Loop.Post(func() {
		cancel()
		s.metrics.missedByStreams += feed.Missed()
	})
	if _, ok := look(w, r, s, func() bool { cancel = subscribe(feed.Put); return true }); ok {
		s.follow(w, r, feed)
	}
}

func (s *Server) follow(w http.ResponseWriter, r *http.Request, feed *event.Feed) {
	format, contentType := "%s\n", "application/x-ndjson"
	if strings.Contains(r.Header.Get("Accept"), "text/event-stream") {
		format, contentType = "data: %s\n\n", "text/event-stream"
	}
	w.Header().Set("Content-Type", contentType)
	decoder, told := trace.NewDecoder(), uint64(0)
	awaitDisk := s.net.Disk.Follow(r.Context())
	send := func(n *tree.Node) error {
		extend(w)
		_, err := fmt.Fprintf(w, format, n.AppendJSON(nil))
		return err
	}
	for err := error(nil); err == nil; {
		if missed := feed.Missed(); missed > told {
			_ = send(tree.NewMap("", tree.NewString("kind", "gap"), tree.NewInt("missed", missed-told))) // the next write fails too
			told = missed
		}
		if len(feed.C) == 0 && http.NewResponseController(w).Flush() != nil {
			return
		}
		select {
		case e := <-feed.C:
			awaitDisk(len(feed.C))
			err = send(decoder.Decode(e).Tree())
		case <-r.Context().Done():
			return
		case <-s.stopped:
			if len(feed.C) == 0 {
				extend(w) // for the end of the body
				return
			}
		}
	}
}
