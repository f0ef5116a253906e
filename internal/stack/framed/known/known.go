// Package known lists the protocols that nodes speak with their clients.
package known

import (
	"coresim/internal/kernel/event"
	"coresim/internal/stack/framed"
	"coresim/internal/stack/gsup"
	"coresim/internal/stack/smpp"
)

// Protocols has them all.
var Protocols = []*framed.Protocol{smpp.Protocol, gsup.Protocol}

// Protocol returns the one of a name, or nil.
func Protocol(name event.Protocol) *framed.Protocol {
	for _, p := range Protocols {
		if p.Name == name {
			return p
		}
	}
	return nil
}
