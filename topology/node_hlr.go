package topology

import (
	"coresim/internal/input"
	"coresim/stack/sccp"
)

// maxVectors is the most that sendAuthenticationInfo carries.
const maxVectors = 5

// HomeOptions are the settings of an HLR.
type HomeOptions struct {
	Vectors         int  // the most authentication vectors in one answer
	SuperCharger    bool // TS 23.116
	DeviceDetection bool // it takes the IMEISV in a location update (TS 22.101, ADD)
}

var hlrKind = nodeKind{
	name:  HLR,
	ssn:   sccp.SSNHLR,
	start: func(n *Node) { n.Home = &HomeOptions{Vectors: maxVectors} },
	keys: input.Table[*nodeDraft]{
		input.Optional("vectors", "the most authentication vectors in one answer", func(d *nodeDraft, v input.Value) {
			d.Home.Vectors = v.Int(1, maxVectors)
		}),
		gatewaysKey,
		input.Optional("super_charger", "whether it supports the Super-Charger", func(d *nodeDraft, v input.Value) {
			d.Home.SuperCharger = v.Bool()
		}),
		input.Optional("add", "whether it supports automatic device detection", func(d *nodeDraft, v input.Value) {
			d.Home.DeviceDetection = v.Bool()
		}),
	},
}
