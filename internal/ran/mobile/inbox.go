package mobile

import (
	"hash/fnv"
	"slices"
	"time"

	"coresim/internal/kernel/recent"
	"coresim/internal/kernel/sim"
	"coresim/internal/kernel/tree"
	"coresim/internal/ran"
	"coresim/internal/service/shortmessage"
	"coresim/stack/bssap"
	"coresim/stack/gsmmap"
	"coresim/stack/sms"
	"coresim/topology"
)

// Bounds on what a phone remembers.
const (
	maxKept = 100 // messages in the inbox
	maxSeen = 512 // deliveries by which it knows a repeated one
	// copyLife is how long a second copy of a delivery may be under way: the longest timer of mt-ForwardSM.
	copyLife = 10 * time.Minute
)

// messages is a phone's part in the short message service.
type messages struct {
	turn          sim.Turn // it sends one at a time
	reference     uint8    // the last TP-MR
	concatenation uint8
	repeated      int // submissions that were sent again for want of an answer
	full          bool
	refused       bool // the card's "memory capacity exceeded" flag (TS 31.102, 4.2.28)

	seen     []delivery
	parts    sms.Reassembler
	inbox    []sms.Message // the latest, oldest first
	received int
	reports  shortmessage.Reports
}

// delivery is what a phone keeps of a TPDU to know it again.
type delivery struct {
	digest uint64
	centre topology.E164
	at     time.Duration
}

func (c *connection) Deliver(centre topology.E164, octets []byte) error {
	if !c.phone.On(c.domain) {
		c.phone.air.scope.Sleep(answerLimit)
		return ran.ErrRadioLink
	}
	tpdu, _ := sms.Decode(slices.Clone(octets), sms.ToMobile) // take refuses what cannot be read
	this := delivery{digest(octets), centre, c.phone.air.scope.Loop().Now()}
	data := &bssap.RPData{ToMobile: true, Reference: uint8(this.digest), Centre: string(centre), TPDU: octets}
	if err := c.relayed(data).ask("rpData", func() string { return describe(tpdu) }); err != nil {
		return err
	}
	refusal := c.phone.messages().take(tpdu, this)
	if err := c.report(true, data.Reference, refusal); err != nil {
		return err
	}
	return refusal
}

// digest leaves out TP-MMS, the only bit that a centre changes from one attempt to the next.
func digest(tpdu []byte) uint64 {
	const noMoreMessages = 0x04
	h := fnv.New64a()
	if len(tpdu) > 0 {
		_, _ = h.Write([]byte{tpdu[0] | noMoreMessages}) // a hash takes all
		_, _ = h.Write(tpdu[1:])
	}
	return h.Sum64()
}

func (m *messages) take(tpdu sms.TPDU, this delivery) error {
	// A centre stamps each message to one phone differently (TS 23.040, 9.2.3.11), so an equal one is
	// a repetition after a lost acknowledgement.
	if slices.ContainsFunc(m.seen, func(d delivery) bool { return d.digest == this.digest && d.centre == this.centre }) {
		return nil
	}
	switch t := tpdu.(type) {
	case *sms.StatusReport:
		m.reports.Add(t)
	case *sms.Deliver:
		if err := m.store(t); err != nil {
			return err
		}
	default:
		return shortmessage.DeliveryFailure(gsmmap.SMEnumeratedDeliveryFailureCauseEquipmentProtocolError, &sms.DeliverReport{Failure: sms.FailureTPDUNotSupported})
	}
	m.remember(this)
	return nil
}

func (m *messages) store(d *sms.Deliver) error {
	class, hasClass := d.UserData.Coding.Class()
	switch {
	case d.Protocol == sms.ProtocolType0:
		return nil
	case m.full && (!hasClass || class != sms.ClassFlash):
		m.refused = true
		return shortmessage.DeliveryFailure(gsmmap.SMEnumeratedDeliveryFailureCauseMemoryCapacityExceeded, &sms.DeliverReport{Failure: sms.FailureMemoryFull})
	}
	if whole, ok := m.parts.Add(d); ok {
		m.received++
		m.inbox = recent.Append(m.inbox, whole, maxKept)
	}
	return nil
}

// remember keeps each centre's last delivery, which the centre may try again at any time, and all of those of which
// a switch may still hold a copy.
func (m *messages) remember(this delivery) {
	m.seen = slices.DeleteFunc(m.seen, func(d delivery) bool { return this.at-d.at > copyLife && d.centre == this.centre })
	m.seen = recent.Append(m.seen, this, maxSeen)
}

func (p *Phone) messageState() []*tree.Node {
	m := p.peekMessages()
	last, from, list := tree.NewNull("last"), tree.NewNull("from"), tree.NewList("messages")
	for _, message := range m.inbox {
		last, from = tree.NewString("last", shortmessage.Content(message.Text, message.Data)), tree.NewString("from", message.From.Digits)
		list.Add(tree.NewMap("", tree.NewString("from", from.Text), tree.NewString("text", last.Text), shortmessage.TimeField(message.Time),
			tree.NewString("coding", message.Coding.String()), tree.NewInt("parts", message.Parts)))
	}
	memory := "free"
	if m.full {
		memory = "full"
	}
	return []*tree.Node{
		tree.NewString("memory", memory),
		tree.NewMap("inbox", tree.NewInt("count", m.received), last, from, tree.NewInt("incomplete", m.parts.Pending()), list),
		m.reports.State(),
	}
}
