// Package sgsn is the serving GPRS support node, as far as MAP sees it: it has no GTP, and so no PDP
// contexts but those of the subscription.
package sgsn

import (
	"coresim/internal/element"
	"coresim/internal/ran"
	"coresim/nodes/internal/visited"
	"coresim/stack/sccp"
)

type sgsn struct {
	*visited.Register
	phones *visited.Switch
}

// New returns an empty SGSN, and puts it behind its cells.
func New(base *element.Base) element.Register {
	s := new(sgsn)
	s.Register = visited.NewRegister(base, ran.Packet, s)
	s.phones = visited.NewSwitch(base, s.Register)
	s.phones.ServeLocation(s)
	s.Air.Connect(s.Node, s.phones)
	// A service centre that knows nothing of GPRS is given the SGSN's number, and takes it for an MSC's.
	s.SCCP.Alias(sccp.SSNMSC, s.Node.SSN)
	return s
}
