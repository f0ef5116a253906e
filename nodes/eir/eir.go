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

// checkIMEI says which list a phone is on (TS 29.002, 8.7.1 and 25.6.4).
func (e eir) checkIMEI(_ *dialogue.Dialogue, arg *gsmmap.CheckIMEIArg) (*gsmmap.CheckIMEIRes, error) {
	const imeisvDigits = 16
	wantsFaults := arg.RequestedEquipmentInfo&gsmmap.RequestedEquipmentInfoBMUEF != 0
	if wantsFaults && len(arg.IMEI) < imeisvDigits {
		return nil, gsmmap.ErrDataMissing // faults go by the software version
	}
	status := gsmmap.EquipmentStatusWhiteListed
	switch e.Settings.Equipment.Verdict(string(arg.IMEI)) {
	case topology.Unknown:
		return nil, gsmmap.ErrUnknownEquipment
	case topology.Black:
		status = gsmmap.EquipmentStatusBlackListed
	case topology.Grey:
		status = gsmmap.EquipmentStatusGreyListed
	}
	res := new(gsmmap.CheckIMEIRes)
	if !wantsFaults || arg.RequestedEquipmentInfo&gsmmap.RequestedEquipmentInfoEquipmentStatus != 0 { // one that sets no bit wants this
		res.EquipmentStatus = &status
	}
	if wantsFaults { // of which no phone is known to have any
		res.BMUEF = &gsmmap.UESBIIu{UESBIIuA: gsmmap.BitString{Octets: []byte{0}, Len: 8}}
	}
	return res, nil
}
