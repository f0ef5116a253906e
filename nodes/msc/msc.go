// Package msc is the mobile switching centre.
package msc

import (
	"coresim/internal/element"
	"coresim/internal/kernel/tree"
	"coresim/nodes/internal/visited"
	"coresim/topology"
)

type msc struct {
	*visited.Switch
	switching
	lmus map[topology.IMSI]*lmu
}

// New returns an MSC, and puts it behind its cells. vlr is nil if its VLR is not simulated here.
func New(base *element.Base, vlr element.Node) element.Node {
	register := visited.Of(vlr)
	if register != nil {
		register.ServeUSSD(base)
	}
	m := &msc{Switch: visited.NewSwitch(base, register)}
	m.serveLocation()
	m.Air.Connect(m.Node, m)
	m.serveCalls()
	return m
}

// State counts what the MSC holds.
func (m *msc) State() []*tree.Node { return m.callState() }

// Leaks describes what it holds for no call.
func (m *msc) Leaks() []string { return m.callLeaks() }

// Failed drops it all.
func (m *msc) Failed() {
	m.dropCalls()
	m.ForgetEmergencies()
}
