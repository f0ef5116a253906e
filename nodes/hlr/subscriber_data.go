package hlr

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"coresim/internal/ran"
	"coresim/nodes/internal/subscriberdata"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// dataFor returns all the data that a serving node should hold of a subscriber (TS 29.002, 8.8.1.3).
func (h *hlr) dataFor(r *record, n servingNode) *gsmmap.InsertSubscriberDataArg {
	entry := h.subscriptions.Entry(r.who)
	s := entry.Subscription
	data := h.newData()
	data.SubscriberStatus = new(gsmmap.SubscriberStatusServiceGranted)
	if entry.MSISDN != "" {
		data.MSISDN = gsmmap.International(entry.MSISDN)
	}
	if barring := r.barringFor(s, n); barring != 0 {
		*data.SubscriberStatus, data.ODBData = gsmmap.SubscriberStatusOperatorDeterminedBarring, &gsmmap.ODBData{ODBGeneralData: barring}
	}
	for _, service := range s.Teleservices {
		if n.domain == ran.Circuit || service == topology.ShortMessageMT || service == topology.ShortMessageMO {
			data.TeleserviceList = append(data.TeleserviceList, gsmmap.TeleserviceCode(service))
		}
	}
	data.ProvisionedSS = r.provisionedSS(s, n)
	data.RegionalSubscriptionData = h.zonesFor(r, s, n)
	addLocationData(data, &s.Location, n)
	if s.Restricted != 0 {
		data.AccessRestrictionData = new(gsmmap.AccessRestrictionData(s.Restricted))
	}
	if s.LSA != nil && n.solsa {
		data.LSAInformation = lsaInformation(s.LSA)
	}
	if h.options().SuperCharger && n.superCharger {
		data.SuperChargerSupportedInHLR = binary.BigEndian.AppendUint32(nil, r.age())
	}
	if n.domain == ran.Packet {
		addPacketData(data, s)
	} else {
		addCircuitData(data, s, n)
	}
	return data
}

// barringFor returns the kinds of barring that a serving node applies. The HLR sees to the others itself
// (TS 23.015, 2).
func (r *record) barringFor(s *topology.Subscription, n servingNode) gsmmap.ODBGeneralData {
	const (
		packetOnly = gsmmap.ODBGeneralDataAllPacketOrientedServicesBarred |
			gsmmap.ODBGeneralDataRoamerAccessToHPLMNAPBarred | gsmmap.ODBGeneralDataRoamerAccessToVPLMNAPBarred
		served = gsmmap.ODBGeneralDataRoamingOutsidePLMNOGCallsBarred - 1
	)
	barring := gsmmap.ODBGeneralData(s.Barring) & served
	if n.domain == ran.Circuit {
		barring &^= packetOnly
	}
	if r.isAbroad(n) && bars(s, gsmmap.ODBGeneralDataRoamingOutsidePLMNOGCallsBarred) {
		barring |= gsmmap.ODBGeneralDataAllOGCallsBarred
	}
	return barring
}

// zonesFor returns the zones that apply in a node's PLMN: all at home, and elsewhere those that lie there.
func (h *hlr) zonesFor(r *record, s *topology.Subscription, n servingNode) (codes gsmmap.ZoneCodeList) {
	for _, zone := range s.Zones {
		liesThere := func(cell *topology.Cell) bool { return cell.PLMN == n.plmn && slices.Contains(cell.Zones, zone) }
		if !r.roams(n) || slices.ContainsFunc(h.Plan.Cells(), liesThere) {
			codes = append(codes, binary.BigEndian.AppendUint16(nil, uint16(zone)))
		}
	}
	return codes
}

func lsaInformation(lsa *topology.LSA) *gsmmap.LSAInformation {
	info := &gsmmap.LSAInformation{CompleteDataListIncluded: true, LSAOnlyAccessIndicator: new(gsmmap.LSAOnlyAccessIndicatorAccessOutsideLSAsAllowed)}
	if lsa.OnlyAccess {
		*info.LSAOnlyAccessIndicator = gsmmap.LSAOnlyAccessIndicatorAccessOutsideLSAsRestricted
	}
	for _, id := range lsa.Identities {
		info.LSADataList = append(info.LSADataList, gsmmap.LSAData{LSAIdentity: binary.BigEndian.AppendUint32(nil, uint32(id))[1:]})
	}
	return info
}

func addCircuitData(data *gsmmap.InsertSubscriberDataArg, s *topology.Subscription, n servingNode) {
	data.Category = new(gsmmap.Category(s.Category))
	for _, service := range s.BearerServices {
		data.BearerServiceList = append(data.BearerServiceList, gsmmap.BearerServiceCode(service))
	}
	// Where there is no immediate service termination, this operator takes the risk and allows service.
	if s.ISTMinutes != 0 && n.ist {
		data.ISTAlertTimer = new(gsmmap.ISTAlertTimerValue(s.ISTMinutes))
	}
	data.RoamingRestrictionDueToUnsupportedFeature = needsSoLSA(s, n)
	if s.CAMEL == nil {
		return
	}
	// The subscription's phase, or else the highest below it that the VLR has.
	phase := bits.Len64(uint64(n.camel) & (1<<s.CAMEL.Phase - 1))
	if phase == 0 {
		// Calls that must be released when the gsmSCF is out of reach cannot be allowed here (TS 23.078, 10.3).
		data.RoamingRestrictionDueToUnsupportedFeature = s.CAMEL.ReleaseCall || needsSoLSA(s, n)
		return
	}
	trigger := gsmmap.OBCSMCamelTDPData{
		OBCSMTriggerDetectionPoint: gsmmap.OBCSMTriggerDetectionPointCollectedInfo,
		ServiceKey:                 gsmmap.ServiceKey(s.CAMEL.ServiceKey), GSMSCFAddress: gsmmap.International(s.CAMEL.SCF),
	}
	if s.CAMEL.ReleaseCall {
		trigger.DefaultCallHandling = gsmmap.DefaultCallHandlingReleaseCall
	}
	data.VLRCamelSubscriptionInfo = &gsmmap.VLRCamelSubscriptionInfo{OCSI: &gsmmap.OCSI{
		OBCSMCamelTDPDataList: gsmmap.OBCSMCamelTDPDataList{trigger}, CamelCapabilityHandling: new(gsmmap.CamelCapabilityHandling(phase)),
	}}
}

var accessModes = map[topology.NetworkAccess]gsmmap.NetworkAccessMode{
	topology.PacketAndCircuit: gsmmap.NetworkAccessModePacketAndCircuit,
	topology.OnlyCircuit:      gsmmap.NetworkAccessModeOnlyCircuit,
	topology.OnlyPacket:       gsmmap.NetworkAccessModeOnlyPacket,
}

// What every PDP context has (TS 29.060, 7.7.27; TS 24.008, 10.5.6.5).
var (
	pdpIPv4    = gsmmap.PDPType{0xf1, 0x21}
	pdpIPv6    = gsmmap.PDPType{0xf1, 0x57}
	bestEffort = gsmmap.QoSSubscribed{0x23, 0x92, 0x1f} // delay class 4, reliability 3, up to 256 kB/s, normal priority
)

func addPacketData(data *gsmmap.InsertSubscriberDataArg, s *topology.Subscription) {
	data.NetworkAccessMode = new(accessModes[s.NetworkAccess])
	if len(s.APNs) == 0 {
		return
	}
	gprs := &gsmmap.GPRSSubscriptionData{CompleteDataListIncluded: true}
	for i, apn := range s.APNs {
		context := gsmmap.PDPContext{
			PDPContextID: gsmmap.PDPContextID(i + 1), PDPType: pdpIPv4, PDPAddress: apn.Address.AsSlice(),
			QosSubscribed: bestEffort, APN: subscriberdata.APNOctets(apn.Name),
		}
		if apn.Address.Is6() {
			context.PDPType = pdpIPv6
		}
		gprs.GPRSDataList = append(gprs.GPRSDataList, context)
	}
	data.GPRSSubscriptionData = gprs
}
