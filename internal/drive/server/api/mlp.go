package api

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"path"
	"slices"
	"time"

	"coresim/internal/drive/server/mlp"
	"coresim/internal/element"
	"coresim/internal/kernel/sim"
	"coresim/internal/network"
	"coresim/internal/network/operator"
	"coresim/topology"
)

// maxLocating bounds the targets of MLP requests that the network is working on.
const maxLocating = 4096

// Gateway serves the clients of a network's GMLCs in MLP.
type Gateway struct {
	*Server
	scope    *sim.Scope
	locating int // belongs to the loop
}

// ListenMLP binds an address, which is on loopback unless it has a host. allow is as in Config.
func ListenMLP(n *network.Network, address string, allow []string) (*Gateway, error) {
	if !slices.ContainsFunc(n.Nodes(), func(simulated element.Node) bool { return simulated.Common().Node.Type == topology.GMLC }) {
		return nil, errors.New("--mlp: no GMLC is simulated here")
	}
	g, err := guardOf(address)
	if err != nil {
		return nil, fmt.Errorf("--mlp: %w; write HOST:PORT, such as 127.0.0.1:9210", err)
	}
	g.advice = "have the client call localhost or the host in --mlp"
	listener, err := g.listen("mlp", allow)
	if err != nil {
		return nil, err
	}
	return &Gateway{Server: &Server{net: n, guard: g, listener: listener, stopped: make(chan struct{})}, scope: n.Loop.NewScope("mlp")}, nil
}

// Serve starts to answer, on any path. One that ends in a GMLC's name chooses that GMLC.
func (g *Gateway) Serve() {
	mux := http.NewServeMux()
	mux.HandleFunc("POST /", g.answer)
	if g.guard.onLoopback() {
		g.start(g.guard.wrap(mux)) // here a client may do without a password, so web pages are kept out
	} else {
		g.start(mux)
	}
}

func (g *Gateway) answer(w http.ResponseWriter, r *http.Request) {
	request, err := mlp.Read(r.Body)
	var positions []mlp.Position
	if err == nil {
		positions, err = g.locate(r.Context(), request, path.Base(r.URL.Path))
	}
	body := request.Answer(positions, time.Now())
	if err != nil {
		body = request.Refusal(err)
	}
	extend(w)
	w.Header().Set("Content-Type", "text/xml; charset=utf-8")
	_, _ = w.Write(body) // fails only if the client has gone
}

// locate asks about all targets at once, and returns what it has when the client's time is up.
func (g *Gateway) locate(ctx context.Context, request *mlp.Request, gmlc string) ([]mlp.Position, error) {
	if g.draining.Load() {
		return nil, mlp.Faultf(mlp.SystemFailure, "%v", errStopping)
	}
	type found struct {
		mlp.Position
		index int
	}
	results := make(chan found, len(request.Targets))
	ctx, cancel := context.WithTimeout(ctx, request.Wait)
	defer cancel()
	refusal, err := ask(ctx, g.Server, func(answer func(error)) {
		answer(g.begin(request, gmlc, func(index int, p mlp.Position) { results <- found{p, index} }))
	})
	if err = errors.Join(refusal, err); err != nil {
		return nil, err
	}
	late := mlp.Position{Err: mlp.Faultf(mlp.QoPNotAttainable, "there is no position after %v", request.Wait)}
	positions := slices.Repeat([]mlp.Position{late}, len(request.Targets))
	for range positions {
		select {
		case f := <-results:
			positions[f.index] = f.Position
		case <-ctx.Done():
			return positions, nil
		case <-g.stopped:
			return nil, mlp.Faultf(mlp.SystemFailure, "%v", errStopping)
		}
	}
	return positions, nil
}

// begin runs on the loop, and starts a procedure for each target of a client that has proved who it is.
func (g *Gateway) begin(request *mlp.Request, name string, done func(int, mlp.Position)) error {
	if n := g.net.Topology.Node(name); n == nil || n.Type != topology.GMLC {
		name = ""
	}
	gmlc, client, err := g.net.Client(request.Client, name)
	if err != nil || !g.proves(request.Password, client) {
		return mlp.Faultf(mlp.UnauthorizedApplication, "the id or the password is wrong")
	}
	if g.locating+len(request.Targets) > maxLocating {
		return mlp.Faultf(mlp.CongestionInServer, "too many requests are under way")
	}
	for i, query := range request.Targets {
		g.locating++
		g.scope.Go(func() {
			defer func() { g.locating-- }()
			e, err := operator.Locate(gmlc, client, query)
			done(i, mlp.Position{Estimate: e, Err: err})
		})
	}
	return nil
}

// proves lets a client that has no password in on loopback alone.
func (g *Gateway) proves(password string, client *topology.Client) bool {
	if client.Password == "" {
		return g.guard.onLoopback()
	}
	return sameSecret(password, client.Password)
}
