package dialogue

import (
	"coresim/stack/gsmmap"
	"coresim/stack/tcap"
)

// Charge is tcap.Layer.Charge, for the dialogues that peers open.
func (p *Provider) Charge(source func() *tcap.Quota) { p.layer.Charge(source) }

// Configure replaces Config.MaxVersion and Config.Timers. Open dialogues keep their version, and
// running timers their time.
func (p *Provider) Configure(highest gsmmap.Version, timers Timers) {
	p.cfg.MaxVersion, p.cfg.Timers = highest, timers.withDefaults()
	p.watchdog.limit = p.cfg.Timers.Watchdog
}
