package msc

import (
	"coresim/internal/element"
	"coresim/internal/element/trunk"
	"coresim/internal/ran"
	"coresim/nodes/internal/visited"
	"coresim/topology"
)

type msc struct {
	*visited.Switch
	bss    ran.BSS
	trunks *trunk.Switch
	switching
	lmus map[topology.IMSI]*lmu
}

// New returns an MSC, and its side that faces the phones. vlr is nil if its VLR is not simulated here.
func New(base *element.Base, vlr element.Node, bss ran.BSS, trunks *trunk.Switch) (element.Node, ran.Switch) {
	register := visited.RegisterOf(vlr)
	if register != nil {
		register.ServeUSSD(base)
	}
	m := &msc{bss: bss, trunks: trunks}
	m.Switch = visited.NewSwitch(base, register, bss, m)
	m.serveLocation()
	m.serveCalls()
	return m, m
}
