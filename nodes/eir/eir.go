package eir

import (
	"coresim/internal/element"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

type eir struct{ *element.Base }

// New returns an EIR that answers from the lists of its settings.
func New(base *element.Base) element.Node {
	e := eir{base}
	element.Serve(e.Base, gsmmap.CheckIMEI, e.checkIMEI)
	return e
}

// checkIMEI says which list a phone is on (TS 29.002, 25.6.5).
func (e eir) checkIMEI(_ *dialogue.Dialogue, arg *gsmmap.CheckIMEIArg) (*gsmmap.CheckIMEIRes, error) {
	status := gsmmap.EquipmentStatusWhiteListed
	switch e.Settings.Equipment.Verdict(string(arg.IMEI)) {
	case topology.Unknown:
		return nil, gsmmap.ErrUnknownEquipment
	case topology.Black:
		status = gsmmap.EquipmentStatusBlackListed
	case topology.Grey:
		status = gsmmap.EquipmentStatusGreyListed
	}
	return &gsmmap.CheckIMEIRes{EquipmentStatus: &status}, nil
}
