package element

import (
	"coresim/internal/kernel/event"
	"coresim/internal/ran/positioning"
)

// LogPositioning tells the log how a positioning has ended. what completes "a position ...".
func (b *Base) LogPositioning(what string, e positioning.Estimate, err error) {
	if err != nil {
		b.Events.Logf(b.Node.Name, event.Positioning, "no position %s: %v", what, err)
	} else {
		b.Events.Logf(b.Node.Name, event.Positioning, "a position %s: %v", what, e)
	}
}
