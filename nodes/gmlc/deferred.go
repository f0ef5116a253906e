package gmlc

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"coresim/internal/ran/positioning"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// The bounds on deferred requests.
const (
	maxDeferred       = 100_000
	maxDeferredForOne = 16
	maxRestarts       = 16
	deferredLifetime  = 24 * time.Hour
)

// activate leaves a request with the serving node until the phone is available (TS 23.271, 9.1.8).
func (g *gmlc) activate(r *request) error {
	nodes, err := g.route(r)
	if err != nil {
		return err
	}
	if g.waiting == maxDeferred || len(g.deferred[r.IMSI]) == maxDeferredForOne {
		return fmt.Errorf("%w: too many deferred requests are waiting", gsmmap.ErrResourceLimitation)
	}
	for g.lastReference++; g.find(r.IMSI, g.lastReference) != nil; {
		g.lastReference++
	}
	// The report may overtake the answer, so the request is listed first.
	r.reference = new(g.lastReference)
	g.deferred[r.IMSI] = append(g.deferred[r.IMSI], r)
	g.waiting++
	g.timers.StartLong(&r.expiry, deferredLifetime, func() {
		if g.drop(r); !g.Down {
			g.abandon(r, "the phone has not been available for a day")
			g.Scope.Go(func() { _ = g.withdraw(r) }) // if the node keeps it, its report is refused
		}
	})
	if _, err = g.askInTurn(r, nodes); err != nil {
		g.drop(r)
	}
	return err
}

func (g *gmlc) find(imsi topology.IMSI, reference gsmmap.LCSReferenceNumber) *request {
	if i := slices.IndexFunc(g.deferred[imsi], func(r *request) bool { return *r.reference == reference }); i >= 0 {
		return g.deferred[imsi][i]
	}
	return nil
}

// answeredBy returns the request that a report is for. An older node gives no reference number, and then it
// is the client's oldest.
func (g *gmlc) answeredBy(imsi topology.IMSI, arg *gsmmap.SubscriberLocationReportArg) *request {
	if arg.LCSReferenceNumber != nil {
		return g.find(imsi, *arg.LCSReferenceNumber)
	}
	id := arg.LCSClientID.LCSClientExternalID
	for _, r := range g.deferred[imsi] {
		if r.client.Type == arg.LCSClientID.LCSClientType && (id == nil || r.client.Number == g.International(id.ExternalAddress)) {
			return r
		}
	}
	return nil
}

// drop takes a request off the list, and reports whether it was there.
func (g *gmlc) drop(r *request) bool {
	i := slices.Index(g.deferred[r.IMSI], r)
	if i < 0 {
		return false
	}
	r.expiry.Stop()
	g.waiting--
	if g.deferred[r.IMSI] = slices.Delete(g.deferred[r.IMSI], i, i+1); len(g.deferred[r.IMSI]) == 0 {
		delete(g.deferred, r.IMSI)
	}
	return true
}

func (g *gmlc) abandon(r *request, why string) {
	g.deliver(r.IMSI, delivery{client: r.client.Name, event: gsmmap.LCSEventDeferredmtLrResponse.String(), failure: why})
}

// cancel ends a client's deferred requests for one subscriber.
func (g *gmlc) cancel(asked *request) (err error) {
	if asked.IMSI = g.imsiOf(asked.IMSI, asked.MSISDN); asked.IMSI == "" {
		if _, err := g.route(asked); err != nil {
			return err
		}
	}
	found := false
	for _, r := range slices.Clone(g.deferred[asked.IMSI]) {
		if r.client.Name == asked.client.Name && g.drop(r) {
			found, err = true, cmp.Or(err, g.withdraw(r))
		}
	}
	if !found {
		return fmt.Errorf("%w: %s has no deferred request for %s", gsmmap.ErrUnexpectedDataValue, asked.client.Name, g.Plan.NameOf(asked.IMSI))
	}
	return err
}

func (g *gmlc) withdraw(r *request) error {
	_, err := g.ask(r, gsmmap.LocationEstimateTypeCancelDeferredLocation)
	if errors.Is(err, gsmmap.ErrUnidentifiedSubscriber) {
		return nil // the request has gone with the record
	}
	return err
}

// takeDeferred ends a request with its report, or takes it to the subscriber's new node.
func (g *gmlc) takeDeferred(imsi topology.IMSI, arg *gsmmap.SubscriberLocationReportArg, e positioning.Estimate) error {
	if arg.DeferredmtLrData == nil {
		return gsmmap.ErrDataMissing
	}
	r, cause := g.answeredBy(imsi, arg), arg.DeferredmtLrData.TerminationCause
	switch {
	case r == nil:
		return gsmmap.ErrUnknownOrUnreachableLCSClient
	case cause != nil && *cause == gsmmap.TerminationCauseMTLrRestart && r.restarts < maxRestarts:
		r.restarts++
		g.Scope.Go(func() { g.restart(r, arg.DeferredmtLrData.LCSLocationInfo) })
	case e.Shape != nil:
		g.drop(r)
		g.deliver(imsi, delivery{client: r.client.Name, event: arg.LCSEvent.String(), estimate: e})
	case cause != nil:
		if *cause < 0 || *cause > gsmmap.TerminationCauseNetworkTermination {
			*cause = gsmmap.TerminationCauseErrorundefined
		}
		g.drop(r)
		g.abandon(r, cause.String())
	default:
		return gsmmap.ErrDataMissing
	}
	return nil
}

// restart takes a request to the node that the last one has named, or else to where the HLR has the subscriber.
func (g *gmlc) restart(r *request, named *gsmmap.LCSLocationInfo) {
	if named != nil {
		if nodes, err := g.nodesIn(r, named); err == nil {
			if _, err = g.askInTurn(r, nodes); err == nil {
				return
			}
		}
	}
	nodes, err := g.route(r)
	if err == nil && g.find(r.IMSI, *r.reference) == r {
		_, err = g.askInTurn(r, nodes)
	}
	if err != nil && g.drop(r) {
		g.abandon(r, err.Error())
	}
}
