package hlr

import (
	"encoding/binary"

	"coresim/internal/element"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// Trace starts or ends the tracing of a subscriber (TS 29.002, 20.2). The order follows it to each new node.
func (h *hlr) Trace(who topology.Subscriber, order *element.TraceOrder) (remarks []string) {
	r := h.recordOf(who)
	old, next := r.trace(), (*gsmmap.ActivateTraceModeArg)(nil)
	if order != nil {
		next = &gsmmap.ActivateTraceModeArg{TraceReference: binary.BigEndian.AppendUint16(nil, order.Reference), TraceType: order.Type}
	}
	r.setTrace(next)
	h.records.Save(r)
	for _, at := range r.at {
		var err error
		switch to := h.addressOf(at.server()); {
		case !at.serves():
		case next != nil:
			arg := *next
			arg.IMSI = r.imsi()
			_, err = dialogue.Call(h.MAP, to, gsmmap.TracingContext, gsmmap.ActivateTraceMode, &arg)
		case old != nil:
			_, err = dialogue.Call(h.MAP, to, gsmmap.TracingContext, gsmmap.DeactivateTraceMode,
				&gsmmap.DeactivateTraceModeArg{IMSI: r.imsi(), TraceReference: old.TraceReference})
		}
		if err != nil {
			remarks = append(remarks, h.remark(at.server(), "has not taken the order: %v", err))
		}
	}
	return remarks
}
