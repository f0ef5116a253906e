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
	d.SetReferences(dialogue.References{
		Destination: &gsmmap.Address{Nature: gsmmap.NatureInternational, Plan: gsmmap.PlanLandMobile, Digits: string(imsi)},
		Origin:      &b.Number,
	})
	return d
}

// Referenced returns the subscriber that such a dialogue is about. The standard wants the IMSI as the
// destination reference. Equipment in the field also gives the MSISDN there, as the originating reference,
// or only in the operation, which is msisdn. The error is dataMissing or unknownSubscriber.
func (b *Base) Referenced(d *dialogue.Dialogue, msisdn gsmmap.Address) (topology.Subscriber, error) {
	references, err := d.References(), gsmmap.ErrDataMissing
	if to := references.Destination; to != nil {
		if who, ok := b.Directory.ByIMSI(topology.IMSI(to.Digits)); ok {
			return who, nil
		} else if to.Plan == gsmmap.PlanLandMobile {
			return who, gsmmap.ErrUnknownSubscriber
		}
	}
	for _, number := range [...]*gsmmap.Address{references.Destination, &msisdn, references.Origin} {
		if number == nil || number.IsZero() {
			continue
		}
		if who, ok := b.Directory.ByMSISDN(b.International(*number)); ok {
			return who, nil
		}
		if number != references.Origin {
			err = gsmmap.ErrUnknownSubscriber
		}
	}
	return topology.Subscriber{}, err
}

// NetworkUSSD are the operations by which the network puts a text on a phone's screen.
var NetworkUSSD = [...]*gsmmap.Operation{gsmmap.UnstructuredSSRequest.Operation, gsmmap.UnstructuredSSNotify.Operation}
