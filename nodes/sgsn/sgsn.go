// Package sgsn is the serving GPRS support node, as far as MAP sees it: it has no GTP, and so no PDP
// contexts but those of the subscription.
package sgsn

import (
	"coresim/internal/node"
	"coresim/internal/radio"
	"coresim/internal/serving"
	"coresim/stack/sccp"
)

type sgsn struct {
	*serving.Register
	phones *serving.Switch
}

// New returns an empty SGSN, and puts it behind its cells.
func New(base *node.Base) serving.Keeper {
	s := new(sgsn)
	s.Register = serving.NewRegister(base, radio.Packet, s)
	s.phones = serving.NewSwitch(base, s.Register)
	s.phones.ServeLocation(s)
	s.Air.Connect(s.Node, s.phones)
	// A service centre that knows nothing of GPRS is given the SGSN's number, and takes it for an MSC's.
	s.SCCP.Alias(sccp.SSNMSC, s.Node.SSN)
	return s
}
