package sgsn

import (
	"coresim/internal/element"
	"coresim/internal/ran"
	"coresim/nodes/internal/visited"
	"coresim/stack/sccp"
)

type sgsn struct{ *visited.Register }

// New returns an empty SGSN, and its side that faces the phones.
func New(base *element.Base, pager ran.Pager, throttle visited.Throttle) (element.Register, ran.Switch) {
	s := new(sgsn)
	s.Register = visited.NewRegister(base, s, throttle)
	// A service centre that knows nothing of GPRS is given the SGSN's number, and takes it for an MSC's.
	s.SCCP.Alias(sccp.SSNMSC, s.Node.SSN)
	return s, visited.NewSwitch(base, s.Register, pager, nil)
}
