package topology

import (
	"coresim/internal/input"
	"coresim/stack/sccp"
)

var mscKind = nodeKind{
	name: MSC,
	ssn:  sccp.SSNMSC,
	keys: input.Table[*nodeDraft]{
		input.Optional("vlr", "its VLR", func(d *nodeDraft, v input.Value) { d.VLR = d.file.resolveNode(v, VLR) }),
		eirKey, smlcKey, gmlcKey, gatewaysKey,
	},
	finish: func(d *nodeDraft) {
		d.defaultVLR()
		d.defaultEIR()
		d.defaultLocationCentres()
	},
}

func (d *nodeDraft) defaultVLR() {
	switch vlrs := d.PLMN.Serving(VLR); {
	case d.gives("vlr") || d.Via != nil:
	case len(vlrs) == 1:
		d.VLR = vlrs[0]
	default:
		d.entry.Errorf(`"vlr" is missing, and %s has %d VLRs; name the one that serves this MSC`, d.PLMN.Name, len(vlrs))
	}
}
