package bss

import (
	"time"

	"coresim/internal/ran"
	"coresim/internal/ran/layer3"
	"coresim/internal/stack/dtap"
	"coresim/stack/bssap"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// deliveryLimit is how long the network waits for a phone's report on a short message: TR1N (TS 24.011, 10).
const deliveryLimit = 35 * time.Second

// submit serves one transfer from the phone. For another it asks anew (TS 24.011, 5.4).
func (c *connection) submit(relay ran.Relay) {
	m, err := c.accept(layer3.Of(dtap.CPData))
	if err != nil {
		return
	}
	var reference uint8
	switch request := m.Relay.(type) {
	case *bssap.RPData:
		const national = 0x20
		centre := gsmmap.International(request.Centre)
		if request.CentreType&0x70 == national {
			centre.Nature = gsmmap.NatureNational
		}
		reference, err = request.Reference, relay.Submit(c.bss.node.International(centre), request.TPDU)
	case *bssap.RPMemoryAvailable:
		reference, err = request.Reference, relay.MemoryAvailable()
	default:
		return // a report on nothing
	}
	c.explain(err)
	c.send(layer3.CPData(m.Transaction.Answer(), layer3.Report(true, reference, err)))
	// The message has been dealt with, whether or not the phone acknowledges the report.
	_, _ = c.inbox.Take(c.scope(), answerLimit, func(ack *dtap.Message) bool {
		return ack.Is(dtap.CPAck, dtap.CPError) && ack.Transaction == m.Transaction
	})
}

func (c *connection) Deliver(centre topology.E164, tpdu []byte) error {
	defer c.connect().Release()
	id := c.newID()
	m := layer3.CPData(id, &bssap.RPData{ToMobile: true, Reference: id.ID, Centre: string(centre), TPDU: tpdu})
	frame, err := m.Frame()
	if err != nil {
		return gsmmap.ErrUnexpectedDataValue
	}
	c.delivery = id
	c.inbox.Drop(layer3.EndsTransfer(id))
	c.downlink(frame)
	if m, err = c.inbox.Take(c.scope(), deliveryLimit, layer3.EndsTransfer(id)); err != nil {
		return err
	}
	return layer3.ReportOf(m, true)
}
