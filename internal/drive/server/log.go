package server

import (
	"context"
	"log/slog"
	"time"

	"coresim/internal/kernel/event"
	"coresim/internal/kernel/sim"
	"coresim/internal/network"
)

const (
	logBacklog = 4096
	// linesPerSecond is for each topic, so that a flood of one cannot hide another.
	linesPerSecond = 100
)

// logger writes notes from a goroutine of its own, so that a stalled terminal stalls no node.
type logger struct {
	out    *slog.Logger
	events *event.Stream
	scope  *sim.Scope
	feed   *event.Feed
	topics map[event.Topic]*quota
	cancel []func()
	done   chan struct{}
}

// quota counts a topic's notes in the present second.
type quota struct {
	used  int
	timer sim.Timer
}

func startLog(n *network.Network, out *slog.Logger) *logger {
	l := &logger{
		out: out, events: n.Events, scope: n.Loop.NewScope("log"), feed: event.NewFeed(logBacklog),
		topics: map[event.Topic]*quota{}, done: make(chan struct{}),
	}
	l.cancel = []func(){n.Events.SubscribeTo(event.Note, l.hear), n.Events.SubscribeTo(event.Log, l.hear)}
	go l.write(n.Loop.Start())
	return l
}

func levelOf(topic event.Topic) slog.Level {
	switch topic {
	case event.Info, event.Fallback:
		return slog.LevelDebug
	case event.LinkState, event.NodeState, event.Positioning, event.Reset:
		return slog.LevelInfo
	case event.Panic:
		return slog.LevelError
	}
	return slog.LevelWarn
}

func (l *logger) hear(e *event.Event) {
	if !l.out.Enabled(context.Background(), levelOf(e.Topic)) {
		return
	}
	q := l.topics[e.Topic]
	if q == nil {
		q = new(quota)
		l.topics[e.Topic] = q
	}
	if q.used == 0 {
		l.scope.StartLong(&q.timer, time.Second, func() { l.renew(e.Topic, q) })
	}
	if q.used++; q.used <= linesPerSecond {
		l.feed.Put(e)
	}
}

func (l *logger) renew(topic event.Topic, q *quota) {
	q.timer.Stop()
	left := q.used - linesPerSecond
	if q.used = 0; left > 0 {
		l.events.Logf("coresim", topic, "left out of the log: %d more on this topic within a second", left)
	}
}

func (l *logger) write(start time.Time) {
	defer close(l.done)
	for e := range l.feed.C {
		r := slog.NewRecord(start.Add(e.At), levelOf(e.Topic), e.Text, 0)
		r.AddAttrs(slog.String("at", e.From), slog.String("topic", string(e.Topic)))
		if e.Advice != "" {
			r.AddAttrs(slog.String("advice", e.Advice))
		}
		_ = l.out.Handler().Handle(context.Background(), r) // there is nowhere to report it
	}
}

func (l *logger) stop() {
	for topic, q := range l.topics {
		l.renew(topic, q)
	}
	for _, cancel := range l.cancel {
		cancel()
	}
	finish(l.feed, l.done)
}
