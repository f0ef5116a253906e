package asn1gen

// This file holds what the generator cannot read from ASN.1.

// digitsType is the type under every string of digits. Each of those gets a Go type of its own.
const digitsType = "TBCD-STRING"

// formats gives the inner structure of octet strings, as package asn names it.
var formats = map[string]string{
	digitsType:      "Digits",
	"IMSI":          "Decimal",
	"IMEI":          "Decimal",
	"GroupId":       "PaddedDigits",
	"Long-GroupId":  "PaddedDigits",
	"AddressString": "Address",
	"SS-Status":     "Status",
	"GSN-Address":   "IP",
	"APN":           "Labels",

	"DiameterIdentity":    "Host",
	"PDP-Address":         "BareIP",
	"PDP-Type":            "PDPType",
	"Ext-PDP-Type":        "PDPType",
	"ForwardingOptions":   "Forwarding",
	"LocationNumber":      "LocationNumber",
	"GeodeticInformation": "Geodetic",

	"CalledPartyBCDNumber":  "Address",
	"CalledPartyNumber":     "CalledNumber",
	"CallingPartyNumber":    "CallingNumber",
	"OriginalCalledPartyID": "RedirectingNumber",
	"RedirectingPartyID":    "RedirectingNumber",
	"Cause":                 "Cause",

	"GeographicalInformation":     "Shape",
	"Ext-GeographicalInformation": "Shape",
	"Add-GeographicalInformation": "Shape",

	"LAC":            "LAC",
	"PLMN-Id":        "PLMN",
	"LAIFixedLength": "LAI",
	"RAIdentity":     "RAI",
	"GlobalCellId":   "CGI",
	"TA-Id":          "TAI",
	"E-UTRAN-CGI":    "ECGI",
	"NR-TA-Id":       "NRTAI",
	"NR-CGI":         "NRCGI",

	"CellGlobalIdOrServiceAreaIdFixedLength": "CGI",
}

// firstOctetOnly lists types whose octets after the first are reserved, each with the type of that
// first octet. In Go the two are one comparable type.
var firstOctetOnly = map[string]string{
	"Ext-TeleserviceCode":   "TeleserviceCode",
	"Ext-BearerServiceCode": "BearerServiceCode",
	"Ext-SS-Status":         "SS-Status",
	"Ext-ForwOptions":       "ForwardingOptions",
}

// privateContainers hold vendors' extensions.
var privateContainers = map[string]bool{"ExtensionContainer": true, "SLR-ArgExtensionContainer": true}

// renamed settles clashes between Go names.
var renamed = map[string]string{
	"MAP-GR-DataTypes.RequestedInfo": "GroupCallRequestedInfo",
	"MAP-MS-DataTypes.ContextId":     "PDPContextID",
}

// vagueNames are fields of CAP whose types are written in place, and need the name of the outer type too.
var vagueNames = []string{"text", "type", "problem", "midCallEvents", "fCIBCCCAMELsequence1"}

// skipped modules add nothing: the dialogue PDUs of version 2 are a subset of the later ones, and
// the versions of each context are in the table of what it carries.
var skipped = map[string]bool{
	"MobileDomainDefinitions":   true,
	"MAPv2-DialogueInformation": true,
	"MAPv2-ApplicationContexts": true,
}

// returnsEmptyResult restores the RESULT without a type that GSM 09.02 gives these operations, and
// that its modules lose in X.880 notation. MAP has no operation that reports failure alone.
func returnsEmptyResult(op *operation) bool {
	return len(op.errors) > 0 || op.name == "purgeMS" || op.name == "sendEndSignal"
}
