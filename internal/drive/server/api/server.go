// Package api is the HTTP API of a running network, and its client. Handlers run on goroutines of their
// own, and reach the network only by posting to its loop.
package api

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"coresim/internal/drive/command"
	"coresim/internal/kernel/event"
	"coresim/internal/network"
)

// The bounds on clients.
const (
	maxConnections = 256
	maxStreams     = 16
	maxBody        = 1 << 20
	clientTimeout  = 10 * time.Second // with a client that neither sends nor takes anything
)

// linger is how long a client waits for what its command has set off, once the command itself has ended.
const linger = time.Second

var errStopping = errors.New("the network is stopping")

// Server is the API of one network.
type Server struct {
	net      *network.Network
	session  *command.Session
	guard    *guard
	listener net.Listener
	http     *http.Server
	metrics  *metrics

	streams  chan struct{} // holds one for each open stream of events
	draining atomic.Bool
	stopped  chan struct{} // the loop runs no more
}

// Listen binds the API's address. Call it, and each method, on the loop or while the loop is not running.
func Listen(n *network.Network, cfg Config) (*Server, error) {
	g, err := newGuard(cfg)
	if err != nil {
		return nil, err
	}
	listener, err := g.listen("api", cfg.Allow)
	if err != nil {
		return nil, err
	}
	session := command.NewSession(n)
	session.Linger = linger
	for name := range n.Directory.AllNames() { // those of a state file
		session.Names().Introduce(name)
	}
	return &Server{
		net: n, session: session, guard: g, listener: listener,
		streams: make(chan struct{}, maxStreams), stopped: make(chan struct{}),
	}, nil
}

// URL returns where the API is, with its real port.
func (s *Server) URL() string { return "http://" + s.listener.Addr().String() }

// Serve starts to answer. The metrics count what the named feeds miss. capture may be nil.
func (s *Server) Serve(feeds map[string]*event.Feed, capture *CaptureCounts) {
	s.metrics = newMetrics(s.net, feeds)
	s.metrics.capture = capture
	mux := http.NewServeMux()
	for _, route := range []struct {
		method, path string
		handler      http.HandlerFunc
	}{
		{http.MethodPost, "/v1/commands", s.runCommand},
		{http.MethodGet, "/v1/state", s.showState},
		{http.MethodGet, "/v1/state/{path...}", s.showState},
		{http.MethodGet, "/v1/links", s.showLinks},
		{http.MethodGet, "/v1/events", s.streamEvents},
		{http.MethodGet, "/metrics", s.showMetrics},
		{http.MethodGet, "/healthz", s.showHealth},
		{http.MethodGet, "/readyz", s.showReadiness},
	} {
		mux.HandleFunc(route.method+" "+route.path, route.handler)
		mux.HandleFunc(route.path, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Allow", route.method)
			fail(w, http.StatusMethodNotAllowed, fmt.Errorf("this route takes %s", route.method))
		})
	}
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		fail(w, http.StatusNotFound, fmt.Errorf("there is no route %.80q; there are /v1/commands, /v1/state, /v1/links, /v1/events, "+
			"/metrics, /healthz and /readyz", r.URL.Path))
	})
	s.start(s.guard.wrap(mux))
}

func (s *Server) start(handler http.Handler) {
	listener := limit(s.listener, maxConnections)
	s.http = &http.Server{
		Handler: handler, ConnState: listener.follow, ErrorLog: log.New(io.Discard, "", 0),
		ReadTimeout: clientTimeout, WriteTimeout: clientTimeout, IdleTimeout: time.Minute, MaxHeaderBytes: 16 << 10,
	}
	go func() { _ = s.http.Serve(listener) }() // ends with Close
}

// Drain refuses new commands.
func (s *Server) Drain() { s.draining.Store(true) }

// Close answers the requests that still wait for the loop, and ends every connection.
func (s *Server) Close() {
	close(s.stopped)
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	if s.http.Shutdown(ctx) != nil {
		_ = s.http.Close() // nothing more can be done
	}
}

// ask has the loop call fn, and waits until that has called answer, which it may do later.
func ask[T any](ctx context.Context, s *Server, fn func(answer func(T))) (value T, err error) {
	answers := make(chan T, 1)
	s.net.Loop.Post(func() { fn(func(v T) { answers <- v }) })
	select {
	case value = <-answers:
	case <-ctx.Done():
		err = ctx.Err()
	case <-s.stopped:
		err = errStopping
	}
	return value, err
}

// look returns what fn finds on the loop. If the loop does not get to it, look answers the request.
func look[T any](w http.ResponseWriter, r *http.Request, s *Server, fn func() T) (T, bool) {
	ctx, cancel := context.WithTimeout(r.Context(), clientTimeout/2)
	defer cancel()
	value, err := ask(ctx, s, func(answer func(T)) { answer(fn()) })
	if errors.Is(err, context.DeadlineExceeded) {
		err = fmt.Errorf("the network has not answered in %v", clientTimeout/2)
	}
	if err != nil {
		fail(w, http.StatusServiceUnavailable, err)
	}
	return value, err == nil
}

func reply(w http.ResponseWriter, status int, body any) {
	extend(w)
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	enc := json.NewEncoder(w)
	enc.SetEscapeHTML(false)
	_ = enc.Encode(body) // fails only if the client has gone
}

// extend gives the client its time afresh, since a command or a stream may last any time.
func extend(w http.ResponseWriter) {
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(clientTimeout)) // if it fails, so does the write
}

// problem is the body of an answer that is not 200.
type problem struct {
	Error string `json:"error"`
}

func fail(w http.ResponseWriter, status int, err error) { reply(w, status, problem{err.Error()}) }
