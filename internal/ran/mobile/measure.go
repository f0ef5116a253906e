package mobile

import (
	"fmt"
	"math"

	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/stack/bssap"
	"coresim/stack/dialogue"
	"coresim/stack/gad"
)

// An LMU's timing error, as a standard deviation in nanoseconds. It grows as the signal fades.
const (
	timingNoise      = 60.0
	timingNoisePerKm = 15.0
	// listeningLegs is how long an LMU listens, in units of the delay of a message.
	listeningLegs = 30
)

// burst is a phone's transmission, as it is on the air.
type burst struct {
	from gad.Point
	sent uint32 // nanoseconds on the LMUs' clock, which no receiver knows
}

// bursts are those under way, by channel.
type bursts struct {
	on   map[bssap.ChannelDescription]burst
	last uint16
}

// measurer is a ran.Measurer.
type measurer struct {
	ch       *connection
	bursting *bssap.ChannelDescription
}

func (c *connection) Measurer() ran.Measurer { return &measurer{ch: c} }

// distance returns how far the phone is from its mast, if that still hears it.
func (m *measurer) distance() (float64, error) {
	p := m.ch.phone
	metres := positioning.Mast(m.ch.cell).DistanceTo(*p.Position())
	if p.noCoverage || !p.On(m.ch.domain) || p.cell != m.ch.cell || metres > positioning.MaxRange {
		return 0, ran.ErrRadioLink
	}
	return metres, nil
}

// TimingAdvance returns the one that the phone is using (TS 45.010, 5.4).
func (m *measurer) TimingAdvance() (bssap.TimingAdvance, error) {
	metres, err := m.distance()
	if err != nil {
		return 0, err
	}
	metres += positioning.AdvanceNoise * m.ch.phone.air.scope.Loop().Rand().NormFloat64()
	return bssap.TimingAdvance(min(max(0, math.Round(metres/positioning.AdvanceStep)), positioning.MaxAdvance)), nil
}

// OrderBursts starts a handover that is never completed, since that has any phone send access bursts.
func (m *measurer) OrderBursts() (channel bssap.ChannelDescription, err error) {
	const fullRate = 0x08
	m.Close()
	if _, err = m.distance(); err == nil {
		err = m.ch.transmit(m.ch.cell, false, "positioningHandover", nil)
	}
	air := m.ch.phone.air
	if err == nil && len(air.bursts.on) > math.MaxUint16 {
		err = fmt.Errorf("%w: every channel is taken", dialogue.ErrRefused)
	}
	if err != nil {
		return channel, err
	}
	for taken := true; taken; _, taken = air.bursts.on[channel] {
		air.bursts.last++
		n := air.bursts.last // three bits each of timeslot and training sequence, and ten of frequency
		channel = bssap.ChannelDescription{fullRate | byte(n&7), byte(n>>3&7)<<5 | byte(n>>14), byte(n >> 6)}
	}
	if air.bursts.on == nil {
		air.bursts.on = map[bssap.ChannelDescription]burst{}
	}
	air.bursts.on[channel], m.bursting = burst{*m.ch.phone.Position(), air.scope.Loop().Rand().Uint32()}, &channel
	return channel, m.ch.transmit(m.ch.cell, true, "accessBursts", func() string { return fmt.Sprintf("channel %x", channel) })
}

func (m *measurer) Close() {
	if m.bursting != nil {
		delete(m.ch.phone.air.bursts.on, *m.bursting)
		m.bursting = nil
	}
}

func (c *connection) Listen(order positioning.LMUMessage) (positioning.LMUMessage, error) {
	air, answer := c.phone.air, positioning.LMUMessage{Kind: positioning.LMUNotHeard, Job: order.Job}
	if err := c.ask("lmuMeasure", func() string { return fmt.Sprintf("channel %x", order.Channel) }); err != nil {
		return answer, err
	}
	b, sending := air.bursts.on[order.Channel]
	air.scope.Sleep(listeningLegs * air.delay)
	if metres := c.phone.Position().DistanceTo(b.from); sending && metres <= positioning.LMURange {
		deviation := timingNoise + timingNoisePerKm*metres/1000
		flight := metres/positioning.LightSpeed + deviation*air.scope.Loop().Rand().NormFloat64()
		answer.Kind = positioning.LMUHeard
		answer.Timing = positioning.Timing{Nanoseconds: b.sent + uint32(int32(math.Round(flight))), Deviation: uint16(math.Round(deviation))}
	}
	return answer, c.up("lmuResult", func() string {
		if answer.Kind == positioning.LMUNotHeard {
			return "nothing heard"
		}
		return fmt.Sprintf("at %d ns, within %d", answer.Timing.Nanoseconds, answer.Timing.Deviation)
	})
}
