package operator

import (
	"errors"
	"fmt"
	"maps"
	"time"

	"coresim/internal/element"
	"coresim/internal/stack/auth"
	"coresim/topology"
)

// A reload is passed on in so many procedures at once, each with a pause after it. A change to a million subscribers
// then floods no peer, and leaves the process time for its other work.
const (
	signallingAtOnce = 64
	signallingPause  = 20 * time.Millisecond
)

// CheckRevision finds what commands have done since the start that a revision cannot stand with.
func (o *Operator) CheckRevision(r *topology.Revision) error {
	if err := o.checkDisk(); err != nil {
		return err
	}
	var clashes error
	for _, who := range o.Directory.Changed() {
		number := o.Directory.Entry(who).MSISDN
		_, wasInFile := o.Topology.SubscriberByIMSI(who.IMSI())
		if now, inFile := r.Network.SubscriberByIMSI(who.IMSI()); inFile != wasInFile || inFile && now.MSISDN() != who.MSISDN() {
			continue // the file has the last word on it
		}
		before, had := o.Topology.SubscriberByMSISDN(number)
		other, has := r.Network.SubscriberByMSISDN(number)
		if has && other.IMSI() != who.IMSI() && (!had || before.IMSI() != other.IMSI()) ||
			r.Network.NodeByTitle(number) != nil && o.Topology.NodeByTitle(number) == nil {
			clashes = errors.Join(clashes, fmt.Errorf("%s: a command has given the number %s to %s; change that with set first", o.Topology.File, number, who.Name()))
		}
	}
	if clashes != nil {
		return invalid{clashes}
	}
	return nil
}

// Revise applies a revision. Where it changes a setting that a command or a phone has changed too, it wins.
// rebuild is called once the Topology is the new one, and returns the simulated nodes.
func (o *Operator) Revise(r *topology.Revision, rebuild func() map[*topology.Node]element.Node) error {
	capacities, ls := map[*topology.Cell]int{}, map[*topology.Node]topology.Ls{}
	for _, cell := range o.Topology.Cells {
		capacities[cell] = cell.Capacity
	}
	for smlc := range o.ls {
		ls[smlc] = smlc.Positioning.Ls
	}
	newSubscribers := r.Apply()
	maps.DeleteFunc(o.ls, func(smlc *topology.Node, _ topology.Ls) bool { return smlc.Positioning.Ls != ls[smlc] })
	for _, simulated := range o.nodes {
		base := simulated.Common()
		if base.Configure(r.Settings(base.Node, base.Settings)); o.OnConfigure != nil {
			o.OnConfigure(base)
		}
		if node, ok := simulated.(element.CellUser); ok {
			node.ReadCells()
		}
	}
	o.enlist(rebuild())
	replacedCells := false
	for cell, capacity := range capacities {
		if replacedCells = replacedCells || o.Topology.Cell(cell.Name) != cell; cell.Capacity != capacity {
			o.Air.SetCapacity(cell, cell.Capacity)
		}
	}
	var signalling []func()
	if newSubscribers {
		signalling = o.reviseSubscribers()
	}
	if replacedCells {
		signalling = append(signalling, o.Air.ReloadCells(o.Topology.Cell)...)
	}
	scope := o.Loop.NewScope("reload")
	for range min(len(signalling), signallingAtOnce) {
		scope.Go(func() {
			for len(signalling) > 0 {
				next := signalling[0]
				signalling = signalling[1:]
				if next(); len(signalling) > 0 {
					scope.Sleep(signallingPause)
				}
			}
		})
	}
	return o.reviseRoutes()
}

func (o *Operator) reviseSubscribers() (signalling []func()) {
	o.Directory.reload()
	if o.departed == nil {
		o.departed = map[topology.IMSI]auth.SQN{}
	}
	for _, simulated := range o.nodes {
		if home, ok := simulated.(element.HLR); ok {
			signalling = append(signalling, home.Reload(o.departed)...)
		}
	}
	// An HLR that a subscriber has moved to lacks what the operator has changed.
	for _, who := range o.Directory.Changed() {
		if home, err := o.home(who); err == nil && home.Subscriptions().Profile(who) == who.Range.Profile {
			home.Subscriptions().Change(who, o.Directory.Entry(who))
		}
	}
	o.Air.ReloadCards()
	return signalling
}

func (o *Operator) reviseRoutes() error {
	routes := o.Fabric.Routes()
	err := routes.Renew()
	for _, who := range o.Directory.Changed() {
		if _, inFile := o.Topology.SubscriberByIMSI(who.IMSI()); !inFile && who.Range.HLR != nil {
			who.Range.HLR = o.Topology.Node(who.Range.HLR.Name) // equipment may have been replaced, or be gone
			err = routes.AddRange(who.Range)
		}
		number := o.Directory.Entry(who).MSISDN
		routes.AddNumbers(who.Range, number, number)
	}
	return err
}

// reload has the directory follow the network file, which also wins where it has a name that a command gave.
func (d *Directory) reload() {
	d.Reload(func() {})
	names, surveyed := d.names, d.surveyed
	d.byName, d.names, d.surveyed = map[string]topology.Subscriber{}, map[topology.Subscriber][]string{}, nil
	for old, list := range names {
		if who, listed := d.ByIMSI(old.IMSI()); listed {
			for _, name := range list {
				_ = d.Name(who, name) // it may be taken
			}
		}
	}
	for _, old := range surveyed {
		if who, listed := d.ByIMSI(old.IMSI()); listed {
			d.surveyed = append(d.surveyed, who)
		}
	}
}
