package hlr

import (
	"slices"

	"coresim/internal/ran"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// maxGateways bounds the gateway MSCs that are remembered for one subscriber. Any other learns of a
// termination at its next alert.
const maxGateways = 8

// superviseAt returns the alert timer for a gateway, if both it and the subscriber have immediate service
// termination (TS 23.035, 6.1).
func (h *hlr) superviseAt(r *record, arg *gsmmap.SendRoutingInfoArg) *gsmmap.ISTAlertTimerValue {
	minutes := h.profile(r).ISTMinutes
	if minutes == 0 || arg.ISTSupportIndicator == nil {
		return nil
	}
	gateway, known := h.International(arg.GMSCOrGSMSCFAddress), r.gateways()
	if *arg.ISTSupportIndicator != gsmmap.ISTSupportIndicatorBasicISTSupported && gateway != "" && !slices.Contains(*known, gateway) {
		*known = slices.Insert((*known)[:min(len(*known), maxGateways-1)], 0, gateway)
	}
	return new(gsmmap.ISTAlertTimerValue(minutes))
}

// endsCalls reports whether the operator wants the calls of a subscriber with immediate service termination ended.
func endsCalls(p *topology.Profile) bool {
	return !p.Provisioned || bars(p.Subscription, gsmmap.ODBGeneralDataAllOGCallsBarred|gsmmap.ODBGeneralDataAllICCallsBarred)
}

// switchesToStop returns the MSCs that must end a subscriber's calls because of a change, and can be told to.
func (r *record) switchesToStop(old, changed *topology.Profile) []topology.E164 {
	if old.ISTMinutes == 0 || endsCalls(old) || !endsCalls(changed) {
		return nil
	}
	switches := take(r.gateways())
	if at := &r.at[ran.Circuit]; at.serves() && at.server().istCommand && !slices.Contains(switches, at.server().msc) {
		switches = append(switches, at.server().msc)
	}
	return switches
}

// sendISTCommand sends ist-Command to each (TS 23.035, 6.3). One that misses it learns at its next alert.
func (h *hlr) sendISTCommand(r *record, switches []topology.E164) {
	for _, msc := range switches {
		h.Scope.Go(func() {
			_, _ = dialogue.Call(h.MAP, h.Peer(msc, topology.MSC), gsmmap.ServiceTerminationContext, gsmmap.ISTCommand, &gsmmap.ISTCommandArg{IMSI: r.imsi()})
		})
	}
}

// istAlert says whether a call that has lasted for the alert timer may go on (TS 23.035, 6.2).
func (h *hlr) istAlert(_ *dialogue.Dialogue, arg *gsmmap.ISTAlertArg) (*gsmmap.ISTAlertRes, error) {
	r, err := h.byIMSI(arg.IMSI)
	if err != nil {
		return nil, err
	}
	switch s := h.profile(r); {
	case s.ISTMinutes == 0:
		return &gsmmap.ISTAlertRes{ISTInformationWithdraw: true}, nil
	case endsCalls(s):
		return &gsmmap.ISTAlertRes{CallTerminationIndicator: new(gsmmap.CallTerminationIndicatorTerminateAllCallActivities)}, nil
	default:
		return &gsmmap.ISTAlertRes{ISTAlertTimer: new(gsmmap.ISTAlertTimerValue(s.ISTMinutes))}, nil
	}
}
