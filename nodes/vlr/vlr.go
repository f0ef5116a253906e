// Package vlr is the visitor location register.
package vlr

import (
	"coresim/internal/node"
	"coresim/internal/radio"
	"coresim/internal/serving"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
)

type vlr struct{ *serving.Register }

// New returns an empty VLR.
func New(base *node.Base) serving.VLR {
	v := new(vlr)
	v.Register = serving.NewRegister(base, radio.Circuit, v)
	v.MAP.Accept(gsmmap.InterVLRInfoRetrievalContext)
	dialogue.Handle(v.MAP, gsmmap.SendIdentification, v.sendIdentification)
	v.ServeUSSD(base)
	return v
}
