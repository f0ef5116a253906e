package visited

import (
	"slices"

	"coresim/internal/service/supplementary"
	"coresim/stack/gsmmap"
)

// namesTeleservice reports whether a code is that of a single service, or of a group that has it
// (TS 29.002, 17.7.9).
func namesTeleservice(code, service gsmmap.TeleserviceCode) bool {
	switch code {
	case service, service & 0xf0, gsmmap.TeleserviceCodeAllTeleservices:
		return true
	case gsmmap.TeleserviceCodeAllDataTeleservices, gsmmap.TeleserviceCodeAllTeleservicesExeptSMS:
		return supplementary.OfTeleservice(code)&supplementary.OfTeleservice(service) != 0
	}
	return false
}

// namesBearerService is namesTeleservice for a bearer service (TS 29.002, 17.7.10).
func namesBearerService(code, service gsmmap.BearerServiceCode) bool {
	if service&0xf0 == gsmmap.BearerServiceCodeAllPLMNSpecificBS { // the one group of sixteen
		return code == service || code == service&0xf0 || code == gsmmap.BearerServiceCodeAllBearerServices
	}
	switch code {
	case service, service & 0xf8, gsmmap.BearerServiceCodeAllBearerServices:
		return true
	case gsmmap.BearerServiceCodeAllDataCircuitAsynchronous, gsmmap.BearerServiceCodeAllDataCircuitSynchronous,
		gsmmap.BearerServiceCodeAllAsynchronousServices, gsmmap.BearerServiceCodeAllSynchronousServices:
		return supplementary.OfBearerService(code)&supplementary.OfBearerService(service) != 0
	}
	return false
}

// namesService is namesTeleservice for a supplementary service (TS 29.002, 17.7.5).
func namesService(code, service gsmmap.SSCode) bool {
	return code == service || code == service&0xf0 || code == gsmmap.SSCodeAllSS || slices.Contains(supplementary.Members(code), service)
}

var singleTeleservices = []gsmmap.TeleserviceCode{
	gsmmap.TeleserviceCodeTelephony, gsmmap.TeleserviceCodeEmergencyCalls,
	gsmmap.TeleserviceCodeShortMessageMTPP, gsmmap.TeleserviceCodeShortMessageMOPP,
	gsmmap.TeleserviceCodeFacsimileGroup3AndAlterSpeech, gsmmap.TeleserviceCodeAutomaticFacsimileGroup3, gsmmap.TeleserviceCodeFacsimileGroup4,
	gsmmap.TeleserviceCodeVoiceGroupCall, gsmmap.TeleserviceCodeVoiceBroadcastCall,
}

// expandGroups puts the members in the place of each group. An HLR should name single teleservices, but not all do.
func expandGroups(codes []gsmmap.TeleserviceCode) []gsmmap.TeleserviceCode {
	isGroup := func(code gsmmap.TeleserviceCode) bool { return code&0x0f == 0 }
	if !slices.ContainsFunc(codes, isGroup) {
		return codes
	}
	members := without(singleTeleservices, func(service gsmmap.TeleserviceCode) bool {
		return !slices.ContainsFunc(codes, func(code gsmmap.TeleserviceCode) bool { return namesTeleservice(code, service) })
	})
	return merged(members, without(codes, isGroup), maxCodes, itself)
}
