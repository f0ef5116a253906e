// Package msc is the mobile switching centre.
package msc

import (
	"coresim/internal/node"
	"coresim/internal/serving"
)

type msc struct {
	*serving.Switch
}

// New returns an MSC, and puts it behind its cells. vlr is nil if its VLR is not simulated here.
func New(base *node.Base, vlr serving.VLR) node.Node {
	var register *serving.Register
	if vlr != nil {
		register = vlr.Visitors()
		register.ServeUSSD(base)
	}
	m := &msc{Switch: serving.NewSwitch(base, register)}
	m.Air.Connect(m.Node, m)
	return m
}
