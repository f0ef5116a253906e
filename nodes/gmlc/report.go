package gmlc

import (
	"cmp"
	"slices"

	"coresim/internal/ran/positioning"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// subscriberLocationReport passes a position that a serving node has pushed to its client (TS 29.002, 13A.3).
func (g *gmlc) subscriberLocationReport(_ *dialogue.Dialogue, arg *gsmmap.SubscriberLocationReportArg) (res *gsmmap.SubscriberLocationReportRes, err error) {
	// A phone that calls for help without a card has only its IMEI.
	imsi := cmp.Or(g.imsiOf(topology.IMSI(arg.IMSI), g.International(arg.MSISDN)), topology.IMSI(arg.MSISDN.Digits), topology.IMSI(arg.IMEI))
	if imsi == "" {
		return nil, gsmmap.ErrDataMissing
	}
	if arg.DeferredmtLrData != nil && arg.LCSEvent != gsmmap.LCSEventDeferredmtLrResponse {
		return nil, gsmmap.ErrUnexpectedDataValue
	}
	var e positioning.Estimate
	if len(arg.LocationEstimate)+len(arg.AddLocationEstimate) > 0 {
		fields := positioning.Fields{Estimate: arg.LocationEstimate, Additional: arg.AddLocationEstimate, Age: arg.AgeOfLocationEstimate, Methods: arg.GERANPositioningData}
		if e, err = fields.Read(); err != nil {
			return nil, err
		}
	}
	var isFor func(*topology.Client) bool
	switch id := arg.LCSClientID.LCSClientExternalID; arg.LCSEvent {
	case gsmmap.LCSEventDeferredmtLrResponse:
		return new(gsmmap.SubscriberLocationReportRes), g.takeDeferred(imsi, arg, e)
	case gsmmap.LCSEventEmergencyCallOrigination, gsmmap.LCSEventEmergencyCallRelease, gsmmap.LCSEventEmergencyCallHandover:
		isFor = func(c *topology.Client) bool { return c.Type == gsmmap.LCSClientTypeEmergencyServices }
	case gsmmap.LCSEventMOLr:
		if id == nil || id.ExternalAddress.Digits == "" || e.Shape == nil {
			return nil, gsmmap.ErrDataMissing
		}
		isFor = func(c *topology.Client) bool { return c.Number == g.International(id.ExternalAddress) }
	default:
		return nil, gsmmap.ErrUnexpectedDataValue
	}
	i := slices.IndexFunc(g.Settings.Clients, isFor)
	if i < 0 {
		return nil, gsmmap.ErrUnknownOrUnreachableLCSClient
	}
	g.deliver(imsi, delivery{client: g.Settings.Clients[i].Name, event: arg.LCSEvent.String(), estimate: e})
	return &gsmmap.SubscriberLocationReportRes{NAESRK: gsmmap.International(g.noteEmergency(imsi, arg))}, nil
}
