package element

import (
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

// OpenAbout opens a dialogue whose operations do not name their subscriber, so that its references must
// (TS 29.002, 7.3.1).
func (b *Base) OpenAbout(imsi topology.IMSI, to sccp.Address, context gsmmap.ContextID) *dialogue.Dialogue {
	d := b.MAP.Open(to, context)
	d.SetReferences(dialogue.References{Destination: ReferenceTo(imsi), Origin: &b.Number})
	return d
}

// ReferenceTo returns an IMSI as a dialogue's destination reference.
func ReferenceTo(imsi topology.IMSI) *gsmmap.Address {
	return &gsmmap.Address{Nature: gsmmap.NatureInternational, Plan: gsmmap.PlanLandMobile, Digits: string(imsi)}
}

// Referenced finds the subscriber that such a dialogue is about, among a node's own records. The standard wants
// the IMSI as the destination reference. Equipment in the field also gives the MSISDN there, as the originating
// reference, or only in the operation, which is msisdn. The error is dataMissing or unknownSubscriber.
func Referenced[R any](b *Base, d *dialogue.Dialogue, msisdn gsmmap.Address, byIMSI func(topology.IMSI) *R, byMSISDN func(topology.E164) *R) (*R, error) {
	references, err := d.References(), gsmmap.ErrDataMissing
	if to := references.Destination; to != nil {
		if r := byIMSI(topology.IMSI(to.Digits)); r != nil {
			return r, nil
		} else if to.Plan == gsmmap.PlanLandMobile || b.Plan.HLROfIMSI(topology.IMSI(to.Digits)) != nil {
			return nil, gsmmap.ErrUnknownSubscriber
		}
	}
	for _, number := range [...]*gsmmap.Address{references.Destination, &msisdn, references.Origin} {
		if number == nil || number.IsZero() {
			continue
		}
		if r := byMSISDN(b.International(*number)); r != nil {
			return r, nil
		} else if b.Plan.HLROfNumber(b.International(*number)) != nil {
			return nil, gsmmap.ErrUnknownSubscriber // it is a subscriber's, so no later number may stand in for it
		}
		if number != references.Origin {
			err = gsmmap.ErrUnknownSubscriber
		}
	}
	return nil, err
}

// NetworkUSSD are the operations by which the network puts a text on a phone's screen.
var NetworkUSSD = [...]*gsmmap.Operation{gsmmap.UnstructuredSSRequest.Operation, gsmmap.UnstructuredSSNotify.Operation}
