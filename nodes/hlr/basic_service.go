package hlr

import (
	"coresim/internal/service/supplementary"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// serviceOfCall returns the basic service that a call asks for: the one that the gateway names, or that follows
// from the caller's ISDN elements, or else telephony (TS 29.002, 7.6.9.8; TS 23.018, 7.2.2).
func serviceOfCall(arg *gsmmap.SendRoutingInfoArg) *gsmmap.BasicServiceCode {
	if named := arg.BasicServiceGroup; named != nil {
		return &gsmmap.BasicServiceCode{Teleservice: named.ExtTeleservice, BearerService: named.ExtBearerService}
	}
	if info := arg.NetworkSignalInfo; info != nil && info.ProtocolID == gsmmap.ProtocolIDEts3001021 {
		if service := isdnService(info.SignalInfo); service != nil {
			return service
		}
	}
	return &gsmmap.BasicServiceCode{Teleservice: new(gsmmap.TeleserviceCodeTelephony)}
}

// The elements of Q.931 that say what kind of call it is, and the values in them that matter here.
const (
	isdnBearer    = 0x04
	isdnLowLayer  = 0x7c
	isdnHighLayer = 0x7d

	isdnSpeech       = 0x00 // the transfer capability, in octet 3 of the bearer
	isdnAudio        = 0x10
	isdnLayer1       = 0x20 // which marks octet 5 of the bearer and of the low layer
	isdnAsynchronous = 0x40 // in their octet 5a
	isdnFaxGroup3    = 0x04 // in octet 4 of the high layer
)

// isdnService returns the fax or data service that some elements of Q.931 describe, or nil.
func isdnService(elements []byte) *gsmmap.BasicServiceCode {
	bearer, highLayer := isdnElement(elements, isdnBearer), isdnElement(elements, isdnHighLayer)
	if len(bearer) == 0 || bearer[0][0]&0x1f == isdnSpeech {
		return nil
	}
	if bearer[0][0]&0x1f == isdnAudio && len(highLayer) > 1 && highLayer[1][0]&0x7f == isdnFaxGroup3 {
		return &gsmmap.BasicServiceCode{Teleservice: new(gsmmap.TeleserviceCodeAutomaticFacsimileGroup3)}
	}
	for _, element := range [...][][]byte{bearer, isdnElement(elements, isdnLowLayer)} {
		switch {
		case len(element) < 3 || len(element[2]) < 2 || element[2][0]&0x60 != isdnLayer1:
		case element[2][1]&isdnAsynchronous != 0:
			return &gsmmap.BasicServiceCode{BearerService: new(gsmmap.BearerServiceCodeAllDataCDAServices)}
		default:
			return &gsmmap.BasicServiceCode{BearerService: new(gsmmap.BearerServiceCodeAllDataCDSServices)}
		}
	}
	return nil
}

// isdnElement returns the content of the first element with an identifier, cut into its groups of octets:
// octet 3 with 3a, octet 4, octet 5 with 5a, and so on. The top bit marks the last octet of each.
func isdnElement(elements []byte, id byte) (groups [][]byte) {
	for len(elements) >= 2 && len(elements) >= 2+int(elements[1]) {
		content := elements[2 : 2+int(elements[1])]
		if elements[0] != id {
			elements = elements[2+len(content):]
			continue
		}
		start := 0
		for i, octet := range content {
			if octet&0x80 != 0 {
				groups, start = append(groups, content[start:i+1]), i+1
			}
		}
		break
	}
	return groups
}

// groupOfCall returns the subscriber's group for the basic service of a call. Of a code that stands for several
// it is the first, since barring and forwarding are set for each apart.
func groupOfCall(s *topology.Subscription, service *gsmmap.BasicServiceCode) (supplementary.Groups, error) {
	callable := supplementary.Subscribed[uint8](nil, s.BearerServices)
	for _, t := range s.Teleservices {
		if gsmmap.TeleserviceCode(t) != gsmmap.TeleserviceCodeEmergencyCalls {
			callable |= supplementary.OfTeleservice(t) &^ supplementary.ShortMessages
		}
	}
	switch groups := supplementary.Of(service) & callable; {
	case groups != 0:
		return groups & -groups, nil
	case service.BearerService != nil:
		return 0, gsmmap.ErrBearerServiceNotProvisioned
	}
	return 0, gsmmap.ErrTeleserviceNotProvisioned
}
