// Package subscriberdata has what several types of node need of subscriber data: its coding,
// the reasons for an absence, and its fields for the show command.
package subscriberdata

import (
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/internal/ran"
	"coresim/stack/gsmmap"
)

// ControlledBarring returns the kinds of operator barring that the serving node of a domain applies
// (TS 29.002, 7.6.3.9). The others are the HLR's affair.
func ControlledBarring(domain ran.Domain) gsmmap.ODBGeneralData {
	if domain == ran.Circuit {
		return gsmmap.ODBGeneralDataMultipleECTBarred<<1 - 1
	}
	return gsmmap.ODBGeneralDataAllOGCallsBarred |
		gsmmap.ODBGeneralDataInternationalOGCallsBarred | gsmmap.ODBGeneralDataInternationalOGCallsNotToHPLMNCountryBarred |
		gsmmap.ODBGeneralDataInterzonalOGCallsBarred | gsmmap.ODBGeneralDataInterzonalOGCallsNotToHPLMNCountryBarred |
		gsmmap.ODBGeneralDataInterzonalOGCallsAndInternationalOGCallsNotToHPLMNCountryBarred |
		gsmmap.ODBGeneralDataAllPacketOrientedServicesBarred |
		gsmmap.ODBGeneralDataRoamerAccessToHPLMNAPBarred | gsmmap.ODBGeneralDataRoamerAccessToVPLMNAPBarred
}

// PairedBearer returns the bearer service that goes only together with another (TS 29.002, 8.8.1.3).
func PairedBearer(code gsmmap.BearerServiceCode) (other gsmmap.BearerServiceCode, paired bool) {
	const synchronous = 0x08
	asynchronous := code &^ synchronous
	return code ^ synchronous, asynchronous == gsmmap.BearerServiceCodeAllAlternateSpeechDataCDA || asynchronous == gsmmap.BearerServiceCodeAllSpeechFollowedByDataCDA
}

// ServiceCode returns the code of the supplementary service that an entry of subscriber data is about.
func ServiceCode(info gsmmap.ExtSSInfo) gsmmap.SSCode {
	switch {
	case info.ForwardingInfo != nil:
		return info.ForwardingInfo.SSCode
	case info.CallBarringInfo != nil:
		return info.CallBarringInfo.SSCode
	case info.SSData != nil:
		return info.SSData.SSCode
	case info.CUGInfo != nil:
		return gsmmap.SSCodeCUG
	}
	return gsmmap.SSCodeEMLPP
}

// APNOctets writes an access point name as labels, each after its length (TS 23.003, 9.1).
func APNOctets(name string) gsmmap.APN {
	var octets gsmmap.APN
	for label := range strings.SplitSeq(name, ".") {
		octets = append(append(octets, byte(len(label))), label...)
	}
	return octets
}

// APNName is the reverse of APNOctets. A label that overruns the end is cut there.
func APNName(octets gsmmap.APN) string {
	var labels []string
	for len(octets) > 0 {
		end := min(1+int(octets[0]), len(octets))
		labels, octets = append(labels, string(octets[1:end])), octets[end:]
	}
	return strings.Join(labels, ".")
}

// Numbers returns a field that lists numbers.
func Numbers[T ~uint16 | ~uint32](field string, values []T) *tree.Node {
	list := tree.NewList(field)
	for _, v := range values {
		list.Add(tree.NewInt("", v))
	}
	return list
}

// Words returns a field that lists the words of a text with commas.
func Words(field, text string) *tree.Node {
	return tree.NewStrings(field, strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' }))
}

// PrivacyField returns a field that lists privacy classes by their names in MAP.
func PrivacyField(classes []gsmmap.LCSPrivacyClass) *tree.Node {
	list := tree.NewList("privacy")
	for _, class := range classes {
		list.Add(tree.NewString("", class.SSCode.String()))
	}
	return list
}
