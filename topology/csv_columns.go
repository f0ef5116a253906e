package topology

import (
	"encoding/base64"
	"encoding/hex"
	"regexp"
	"slices"
	"strings"

	"coresim/internal/input"
)

// foreignColumns are those of other programs' files that no key of the network file stands for.
var foreignColumns = []string{"op_type", "op_opc", "algo_id_2g", "algo_id_3g", "ind_bitlen", "nam_cs", "nam_ps"}

var csvColumns = input.Columns{
	Names:    slices.Concat(rangeKeys.Names(), foreignColumns),
	Foreign:  len(foreignColumns),
	Required: "imsi",
	Secrets:  []string{"ki", "op", "opc"},
	Aliases: aliases(map[string]string{
		"name":         "subscriber subscribername label user username",
		"imsi":         "imsi1 imsinumber supi ueid sid",
		"msisdn":       "msisdn1 number phone phonenumber mobile mobilenumber telephone mdn gpsi",
		"count":        "rangesize",
		"ki":           "k key ki1 kikey authkey authenticationkey secretkey subscriberkey permanentkey encpermanentkey",
		"op":           "opkey operatorkey",
		"opc":          "opc1 opckey encopckey",
		"amf":          "authenticationmanagementfield",
		"sqn":          "sequencenumber",
		"algorithm":    "auth algo alg algorithmid algoid a3a8 algo3g algorithm3g",
		"algorithm_2g": "algo2g",
		"op_type":      "opctype",
		"apns":         "apn", "zones": "zone", "sim": "simtype",
	}),
	Traps: map[string]input.Trap{
		"eki":  {Unless: "ki", Reason: "holds encrypted keys; decrypt them into a column named ki"},
		"eopc": {Unless: "opc", Reason: "holds encrypted keys; decrypt them into a column named opc"},
	},
	Layouts: []input.Layout{
		{Row: regexp.MustCompile(`^[^,]*,(mil|xor),\d+,\w+,(?i:opc?),`), Headings: "Name,Auth,IMSI,Key,OP_Type,OP/OPc,AMF,SQN,QCI,IP_alloc"},  // srsEPC
		{Row: regexp.MustCompile(`^[^,]*,\d{18,20},\d{1,3},\d{1,3},\d+,\w*,\w{32}(,\w*)?$`), Headings: "name,iccid,mcc,mnc,imsi,smsp,ki,opc"}, // pySim-prog
		{Row: regexp.MustCompile(`^[^,]*, *IMSI\d+, *\w*, *\w*, *(IN)?ACTIVE,`), Headings: "Name,IMSI,Auth Key,Auth OPC,Service,,,,"},         // Magma
	},
	Stem: headingStem,
	Tidy: tidyCell,
}

func aliases(byName map[string]string) map[string]string {
	names := map[string]string{}
	for name, headings := range byName {
		for heading := range strings.FieldsSeq(headings) {
			names[heading] = name
		}
	}
	return names
}

func column(name string) int { return slices.Index(csvColumns.Names, name) }

// affixed matches the heading of an identity or a secret, with words around it that leave its meaning as it is.
// Others may not, as in transport_key and old_imsi.
var affixed = regexp.MustCompile(`^(?:security|subscriber|auth|authentication|auc|aud|lte|gsm|umts|[23]g|u?sim|card|ue|hss|hlr|milenage|plain|clear)*?` +
	`(imsi|msisdn|imei|imeisv|ki?|authkey|permanentkey|opc?|amf|sqn|algo?|algorithm|algoid[23]g|opc?type|nam[cp]s)(?:hex|value|key|number|no|0)?$`)

// headingStem makes "k" of "security.k", "opc" of "LTE Auth OPc" and "msisdn" of "msisdn.0".
func headingStem(heading string) string {
	parts := strings.Split(heading, ".")
	for _, text := range []string{heading, parts[len(parts)-1]} {
		if match := affixed.FindStringSubmatch(input.Fold(text)); match != nil {
			return match[1]
		}
	}
	return ""
}

var (
	identityPrefix = regexp.MustCompile(`(?i)^(imsi|msisdn|tel)[-:_ ]?`)
	listOfOne      = regexp.MustCompile(`^\[\s*["']?([^"',]*?)["']?\s*\]$`)
	wrappedSQN     = regexp.MustCompile(`"(?:sqn|\$numberLong|\$numberInt)"\s*:\s*"(\w+)"|^(?:Number)?Long\("?(\d+)"?\)$`)
	blob           = regexp.MustCompile(`^[xX]'(\w*)'$|^\\x(\w*)$`)
	likeAlgorithm  = regexp.MustCompile(`(?i)mil|xor|comp|tuak|test|\d$`)
)

// tidyCell leaves the cells of a subscription alone, where "none" and "[]" are values.
func tidyCell(name, heading, cell string) string {
	switch name {
	case "imsi", "msisdn", "imei", "imeisv":
		if cell[0] > '9' {
			cell = identityPrefix.ReplaceAllString(listOfOne.ReplaceAllString(cell, "$1"), "")
		}
	case "ki", "op", "opc", "op_opc", "amf":
		if strings.ContainsAny(cell, `'\`) {
			cell = blob.ReplaceAllString(cell, "$1$2")
		} else if strings.HasSuffix(cell, "==") { // as Magma's API gives keys
			if key, err := base64.StdEncoding.DecodeString(cell); err == nil {
				cell = hex.EncodeToString(key)
			}
		}
	case "sqn":
		if match := wrappedSQN.FindStringSubmatch(cell); match != nil {
			cell = match[1] + match[2]
		}
	case "algorithm":
		if input.Fold(heading) == "auth" && !likeAlgorithm.MatchString(cell) { // it may as well say yes, or AKA
			return ""
		}
	case "name", "count", "op_type", "algo_id_2g", "algo_id_3g":
	default:
		return cell
	}
	if cell == "None" || cell == "none" && name != "name" {
		return ""
	}
	return cell
}
