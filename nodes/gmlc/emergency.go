package gmlc

import (
	"time"

	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/topology"
)

// esrkLife is how long a routing key stays taken if the report of its call's release is lost.
const esrkLife = 24 * time.Hour

// emergency is an emergency call that has been reported, and not released.
type emergency struct {
	msc        sccp.Address
	esrd, esrk topology.E164 // in North America
	since      time.Duration
}

// noteEmergency follows an emergency call by its reports. It returns the routing key that an MSC has asked for, if it has
// one to give (TS 29.002, 13A.3.3).
func (g *gmlc) noteEmergency(imsi topology.IMSI, arg *gsmmap.SubscriberLocationReportArg) (allocated topology.E164) {
	switch number := g.International(arg.LCSLocationInfo.NetworkNodeNumber); {
	case arg.LCSEvent == gsmmap.LCSEventEmergencyCallRelease:
		g.emergencies.Delete(imsi)
	case arg.LCSEvent == gsmmap.LCSEventEmergencyCallOrigination && number != "" && !arg.LCSLocationInfo.GPRSNodeIndicator:
		em := emergency{g.Peer(number, topology.MSC), g.International(arg.NAESRD), g.International(arg.NAESRK), g.Loop.Now()}
		if c := arg.SLRArgExtensionContainer; em.esrk == "" && c != nil && c.SLRArgPCSExtensions != nil && c.SLRArgPCSExtensions.NAESRKRequest {
			allocated = g.esrks.Allocate(g.Settings.ESRKs, func(key topology.E164) bool { return g.callerWith(key) != "" })
			em.esrk = allocated
		}
		if g.emergencies.Put(imsi, em, 1); em.esrk != "" {
			g.callers.Put(em.esrk, imsi, 1)
		}
	}
	return allocated
}

// callerWith returns whose call has a routing key; nothing if none has.
func (g *gmlc) callerWith(esrk topology.E164) topology.IMSI {
	imsi, _ := g.callers.Get(esrk)
	if em, calling := g.emergencies.Get(imsi); calling && em.esrk == esrk && g.Loop.Now()-em.since < esrkLife {
		return imsi
	}
	return ""
}
