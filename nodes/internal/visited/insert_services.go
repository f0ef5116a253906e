package visited

import (
	"slices"

	"coresim/internal/ran"
	"coresim/internal/service/supplementary"
	"coresim/nodes/internal/subscriberdata"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// merged returns a new list, in which each of news replaces the entry with its key or follows the others.
// What would make it longer than limit is left out.
func merged[T any, K comparable](list, news []T, limit int, key func(T) K) []T {
	if len(news) == 0 {
		return list
	}
	list = append(make([]T, 0, len(list)+len(news)), list...)
	for _, entry := range news {
		if i := slices.IndexFunc(list, func(old T) bool { return key(old) == key(entry) }); i >= 0 {
			list[i] = entry
		} else if len(list) < limit {
			list = append(list, entry)
		}
	}
	return list
}

// maxCodes is no limit, for a list with a key of one octet.
const maxCodes = 256

func itself[T any](v T) T { return v }

// splitSupported returns the codes that a register supports, and those that it does not.
func splitSupported[Code, Lacking ~uint8](codes []Code, lacking []Lacking) (supported, refused []Code) {
	if len(lacking) == 0 {
		return codes, nil
	}
	for _, code := range codes {
		if slices.Contains(lacking, Lacking(code)) {
			refused = append(refused, code)
		} else {
			supported = append(supported, code)
		}
	}
	return supported, refused
}

func (in *insertion) takeTeleservices(arg *gsmmap.InsertSubscriberDataArg, res *gsmmap.InsertSubscriberDataRes) {
	codes, lacking := expandGroups(arg.TeleserviceList), in.r.Options().Unsupported.Teleservices
	if in.r.Domain == ran.Packet {
		// All that an SGSN gives is short messages.
		lacking = slices.Clone(lacking)
		for _, code := range codes {
			if !namesTeleservice(gsmmap.TeleserviceCodeAllShortMessageServices, code) {
				lacking = append(lacking, topology.Teleservice(code))
			}
		}
	}
	codes, res.TeleserviceList = splitSupported(codes, lacking)
	in.data.Teleservices = merged(in.data.Teleservices, codes, maxCodes, itself)
}

func (in *insertion) takeSupplementaryServices(arg *gsmmap.InsertSubscriberDataArg, res *gsmmap.InsertSubscriberDataRes) {
	data, circuit := &in.data, in.r.Domain == ran.Circuit
	refuse := func(code gsmmap.SSCode) {
		const longestList = 30
		res.SSList = merged(res.SSList, []gsmmap.SSCode{code}, longestList, itself)
	}
	for _, info := range arg.ProvisionedSS {
		other, kept := info.SSData, info.CallBarringInfo != nil || info.ForwardingInfo != nil && circuit
		forLCS := other != nil && (namesService(gsmmap.SSCodeAllLCSPrivacyException, other.SSCode) || namesService(gsmmap.SSCodeAllMOLRSS, other.SSCode))
		switch {
		case kept && len(supplementary.Members(subscriberdata.ServiceCode(info))) != 1: // it would never be applied
			refuse(subscriberdata.ServiceCode(info))
		case kept:
			data.Services = merged(data.Services, []gsmmap.ExtSSInfo{supplementary.Data(data.Services).Updated(info)}, maxCodes, subscriberdata.ServiceCode)
		case forLCS && !in.r.Options().Unsupported.LCS:
			data.setClassStatus(other.SSCode, other.SSStatus)
		case other != nil && !other.SSStatus.Has(gsmmap.SSStatusProvisioned): // as an HLR must say of CLIR and COLR
		case circuit || forLCS:
			refuse(subscriberdata.ServiceCode(info)) // the switches give no other
		}
	}
	if arg.MCSSInfo != nil && circuit {
		refuse(arg.MCSSInfo.SSCode)
	}
}

// setClassStatus takes a class of location services that comes as a bare supplementary service. Its lists stay.
func (s *Subscription) setClassStatus(code gsmmap.SSCode, status gsmmap.SSStatus) {
	if namesService(gsmmap.SSCodeAllMOLRSS, code) {
		s.MOLR = merged(s.MOLR, []gsmmap.MOLRClass{{SSCode: code, SSStatus: status}}, maxCodes, molrCode)
		return
	}
	class := gsmmap.LCSPrivacyClass{SSCode: code}
	if i := slices.IndexFunc(s.Privacy, func(c gsmmap.LCSPrivacyClass) bool { return c.SSCode == code }); i >= 0 {
		class = s.Privacy[i]
	}
	class.SSStatus = status
	s.Privacy = merged(s.Privacy, []gsmmap.LCSPrivacyClass{class}, maxCodes, privacyCode)
}

func privacyCode(c gsmmap.LCSPrivacyClass) gsmmap.SSCode { return c.SSCode }

func molrCode(c gsmmap.MOLRClass) gsmmap.SSCode { return c.SSCode }

func (in *insertion) takeBarring(arg *gsmmap.InsertSubscriberDataArg, res *gsmmap.InsertSubscriberDataRes) {
	switch {
	case arg.SubscriberStatus == nil:
	case *arg.SubscriberStatus == gsmmap.SubscriberStatusServiceGranted:
		in.data.Barring = 0
	case in.r.Options().Unsupported.ODB:
		res.ODBGeneralData = new(arg.ODBData.ODBGeneralData)
	default:
		in.data.Barring = arg.ODBData.ODBGeneralData
	}
}

func (in *insertion) takeAreas(arg *gsmmap.InsertSubscriberDataArg, res *gsmmap.InsertSubscriberDataRes) {
	data, lacks := &in.data, &in.r.Options().Unsupported
	if arg.AccessRestrictionData != nil {
		data.restricted = topology.Access(*arg.AccessRestrictionData)
	}
	if lsa := arg.LSAInformation; lsa != nil && !lacks.SoLSA {
		if lsa.CompleteDataListIncluded {
			data.lsas = nil
		}
		if lsa.LSAOnlyAccessIndicator != nil {
			data.onlyLSAs = *lsa.LSAOnlyAccessIndicator == gsmmap.LSAOnlyAccessIndicatorAccessOutsideLSAsRestricted
		}
		for _, area := range lsa.LSADataList {
			data.lsas = merged(data.lsas, []topology.LSAID{number[topology.LSAID](area.LSAIdentity)}, maxLSAs, itself)
		}
	}
	switch zones := arg.RegionalSubscriptionData; {
	case zones == nil:
	case lacks.RegionalSubscription:
		res.RegionalSubscriptionResponse = new(gsmmap.RegionalSubscriptionResponseRegionalSubscNotSupported)
	case len(zones) > maxZones:
		res.RegionalSubscriptionResponse = new(gsmmap.RegionalSubscriptionResponseTooManyZoneCodes)
	default:
		data.zones = nil
		for _, zone := range zones {
			data.zones = append(data.zones, number[topology.ZoneCode](zone))
		}
		if !in.coversAnyCell() {
			res.RegionalSubscriptionResponse = new(gsmmap.RegionalSubscriptionResponseNetworkNodeAreaRestricted)
		}
	}
}

// coversAnyCell reports whether the zones leave the subscriber any of its switch's area.
func (in *insertion) coversAnyCell() bool {
	return slices.ContainsFunc(in.r.Plan.Cells(), func(cell *topology.Cell) bool {
		served := in.r.Serves(cell) && (in.rec.Switch == nil || in.r.Domain.NodeOf(cell) == in.rec.Switch.Node)
		return served && in.data.coversZoneOf(cell)
	})
}

func (in *insertion) takeLocationServices(arg *gsmmap.InsertSubscriberDataArg) {
	lcs, data := arg.LCSInformation, &in.data
	if lcs == nil {
		return
	}
	if lcs.GMLCList != nil {
		data.GMLCs = lcs.GMLCList
	}
	classes := slices.Concat(lcs.LCSPrivacyExceptionList, lcs.AddLCSPrivacyExceptionList)
	data.Privacy = merged(data.Privacy, classes, maxCodes, privacyCode)
	data.MOLR = merged(data.MOLR, lcs.MOLRList, maxCodes, molrCode)
}

func (in *insertion) takeCircuitData(arg *gsmmap.InsertSubscriberDataArg, res *gsmmap.InsertSubscriberDataRes) {
	data, lacks := &in.data, &in.r.Options().Unsupported
	var bearers []gsmmap.BearerServiceCode
	bearers, res.BearerServiceList = splitSupported(arg.BearerServiceList, lacks.BearerServices)
	data.BearerServices = merged(data.BearerServices, bearers, maxCodes, itself)
	if arg.Category != nil {
		data.Category = *arg.Category
	}
	if arg.ISTAlertTimer != nil && !lacks.IST {
		data.ISTMinutes = min(max(int(*arg.ISTAlertTimer), minISTMinutes), maxISTMinutes)
	}
	if camel := arg.VLRCamelSubscriptionInfo; camel != nil && !lacks.CAMEL {
		res.SupportedCamelPhases = new(CAMELPhases)
		// Those three stand or fall together; the later phases' elements come by themselves.
		if camel.OCSI != nil || (camel.SSCSI != nil || camel.TIFCSI) && !in.seen[item{kind: "O-CSI"}] {
			data.CAMEL = camel.OCSI
		}
	}
	if !arg.SGSNNumber.IsZero() {
		data.sgsn = topology.E164(arg.SGSNNumber.Digits)
	}
	data.LMU = data.LMU || arg.LMUIndicator
	data.roamingRestricted = data.roamingRestricted || arg.RoamingRestrictionDueToUnsupportedFeature
}

// CAMELPhases are those whose originating subscription a VLR keeps.
const CAMELPhases = gsmmap.SupportedCamelPhasesPhase1 | gsmmap.SupportedCamelPhasesPhase2 |
	gsmmap.SupportedCamelPhasesPhase3 | gsmmap.SupportedCamelPhasesPhase4

func (in *insertion) takePacketData(arg *gsmmap.InsertSubscriberDataArg) {
	data := &in.data
	if arg.NetworkAccessMode != nil {
		data.mode = *arg.NetworkAccessMode
	}
	if gprs := arg.GPRSSubscriptionData; gprs != nil {
		if gprs.CompleteDataListIncluded {
			data.Contexts = nil
		}
		data.Contexts = merged(data.Contexts, gprs.GPRSDataList, maxContexts, func(c gsmmap.PDPContext) gsmmap.PDPContextID { return c.PDPContextID })
	}
	data.roamingRestricted = data.roamingRestricted || arg.RoamingRestrictedInSGSNDueToUnsupportedFeature
}
