package api

import (
	"net"
	"net/http"
	"sync"
	"time"
)

// idleGrace is how long a connection may be without a request before it gives way to a newcomer.
const idleGrace = 250 * time.Millisecond

// limited bounds a server's connections. At the bound the one that has been idle longest is closed, so that
// clients that say nothing cannot keep a health check out. If all are busy, a newcomer waits.
type limited struct {
	net.Listener
	max int

	mu        sync.Mutex
	idleSince map[net.Conn]time.Time // zero while a request is being served
	closed    bool
}

func limit(l net.Listener, connections int) *limited {
	return &limited{Listener: l, max: connections, idleSince: map[net.Conn]time.Time{}}
}

func (l *limited) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	for err == nil && !l.admit(conn) {
		time.Sleep(idleGrace / 25)
	}
	return conn, err
}

func (l *limited) admit(conn net.Conn) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.idleSince) >= l.max && !l.closed {
		var idlest net.Conn
		before := time.Now().Add(-idleGrace)
		for other, since := range l.idleSince {
			if !since.IsZero() && since.Before(before) {
				idlest, before = other, since
			}
		}
		if idlest == nil {
			return false
		}
		delete(l.idleSince, idlest)
		_ = idlest.Close() // it is owed no answer
	}
	l.idleSince[conn] = time.Now()
	return true
}

// follow is the server's ConnState.
func (l *limited) follow(conn net.Conn, state http.ConnState) {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch _, open := l.idleSince[conn]; {
	case !open:
	case state == http.StateActive:
		l.idleSince[conn] = time.Time{}
	case state == http.StateIdle:
		l.idleSince[conn] = time.Now()
	case state != http.StateNew:
		delete(l.idleSince, conn)
	}
}

func (l *limited) Close() error {
	l.mu.Lock()
	l.closed = true
	l.mu.Unlock()
	return l.Listener.Close()
}
