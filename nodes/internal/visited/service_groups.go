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

// The single bearer services, of which the first are the plain rates of circuit data.
var (
	circuitDataRates     = []gsmmap.BearerServiceCode{0x11, 0x12, 0x13, 0x14, 0x15, 0x16, 0x17, 0x1a, 0x1c, 0x1d, 0x1e, 0x1f}
	singleBearerServices = slices.Concat(circuitDataRates, []gsmmap.BearerServiceCode{
		0x21, 0x22, 0x23, 0x24, 0x25, 0x26, 0x27, 0x2c, 0x2d, 0x2e, 0x2f, // by a PAD, and packet data
		0x30, 0x38, 0x40, 0x48, // with speech
	})
)
