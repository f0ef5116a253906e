package topology

import (
	"coresim/internal/input"
	"coresim/stack/sccp"
)

var scriptedKind = nodeKind{
	name: Scripted,
	ssn:  sccp.SSNgsmSCF,
	keys: input.Table[*nodeDraft]{
		input.Optional("rules", "how it answers each operation", func(d *nodeDraft, v input.Value) {
			if !v.IsNull() {
				d.Rules = v.Node
			}
		}),
	},
}

// addStandIns lets scripted nodes serve as the HLR, EIR or SMSC that the PLMN lacks.
func (p *PLMN) addStandIns() {
	for _, kind := range []*nodeKind{&hlrKind, &eirKind, &smscKind} {
		if len(p.serving[kind.name]) > 0 {
			continue
		}
		for _, node := range p.serving[Scripted] {
			if node.SSN == kind.ssn {
				p.serving[kind.name] = append(p.serving[kind.name], node)
			}
		}
	}
}
