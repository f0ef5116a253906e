package sccp

import (
	"strconv"
	"strings"

	"coresim/stack/internal/enum"
	"coresim/stack/mtp"
)

// SSN is a subsystem number: one user of SCCP at a signalling point. Zero means not known.
type SSN uint8

// The subsystem numbers of Q.713, 3.4.2.2 and TS 23.003, 8.
const (
	SSNManagement SSN = 1
	SSNMAP        SSN = 5
	SSNHLR        SSN = 6
	SSNVLR        SSN = 7
	SSNMSC        SSN = 8
	SSNEIR        SSN = 9
	SSNAuC        SSN = 10
	SSNRANAP      SSN = 142
	SSNRNSAP      SSN = 143
	SSNGMLC       SSN = 145
	SSNCAP        SSN = 146
	SSNgsmSCF     SSN = 147
	SSNSIWF       SSN = 148
	SSNSGSN       SSN = 149
	SSNGGSN       SSN = 150
	SSNPCAP       SSN = 249
	SSNBSCLE      SSN = 250 // BSSAP-LE at a BSC
	SSNMSCLE      SSN = 251 // BSSAP-LE at an MSC
	SSNSMLC       SSN = 252 // BSSAP-LE at an SMLC
	SSNBSSOM      SSN = 253
	SSNBSSAP      SSN = 254
)

var ssnNames = map[SSN]string{
	SSNManagement: "SCMG", SSNMAP: "MAP", SSNHLR: "HLR", SSNVLR: "VLR", SSNMSC: "MSC", SSNEIR: "EIR",
	SSNAuC: "AuC", SSNRANAP: "RANAP", SSNRNSAP: "RNSAP", SSNGMLC: "GMLC", SSNCAP: "CAP",
	SSNgsmSCF: "gsmSCF", SSNSIWF: "SIWF", SSNSGSN: "SGSN", SSNGGSN: "GGSN", SSNPCAP: "PCAP",
	SSNBSCLE: "BSC BSSAP-LE", SSNMSCLE: "MSC BSSAP-LE", SSNSMLC: "SMLC", SSNBSSOM: "BSS O&M", SSNBSSAP: "BSSAP",
}

// Name returns what the subsystem is, such as "HLR", or "" for a number with no fixed use.
func (s SSN) Name() string { return ssnNames[s] }

// TitleForm is the global title indicator: which fields stand before the digits (Q.713, 3.4.1).
type TitleForm uint8

// The forms, with their ITU numbers. ANSI writes FormPlan as 1 and has no form with a nature.
const (
	FormNone   TitleForm = iota // no global title
	FormNature                  // nature of address
	FormType                    // translation type
	FormPlan                    // translation type, numbering plan and encoding scheme
	FormFull                    // all of them
)

// NumberingPlan says what kind of number a global title is (Q.713, 3.4.2.3.3).
type NumberingPlan uint8

// The numbering plans of mobile networks.
const (
	PlanUnknown NumberingPlan = 0
	PlanE164    NumberingPlan = 1 // a telephone number
	PlanE212    NumberingPlan = 6 // an IMSI
	PlanE214    NumberingPlan = 7 // a mobile global title, made from an IMSI
)

var planNames = []string{"unknown plan", "E.164", "generic", "X.121", "F.69", "E.210", "E.212", "E.214", 14: "private"}

// String returns the name of the plan, such as "E.164".
func (p NumberingPlan) String() string { return enum.Name(planNames, p, "plan ") }

// Nature is the nature of address indicator (Q.713, 3.4.2.3.1).
type Nature uint8

// The natures of address.
const (
	NatureUnknown       Nature = 0
	NatureSubscriber    Nature = 1
	NatureNational      Nature = 3
	NatureInternational Nature = 4
)

var natureNames = []string{"unknown", "subscriber", 3: "national", 4: "international"}

// String returns the nature in one word.
func (n Nature) String() string { return enum.Name(natureNames, n, "nature ") }

// Title is a global title. Fields that its Form lacks are zero.
type Title struct {
	Form            TitleForm
	TranslationType uint8
	Plan            NumberingPlan
	Nature          Nature
	// NotBCD marks a title whose encoding scheme is Scheme, and not odd or even BCD. Its Digits
	// are then all the half-octets, the low one of each octet first.
	NotBCD bool
	Scheme uint8
	Digits string // 0 to 9, and a to f for the codes above them
}

// E164 returns the title of an international telephone number.
func E164(digits string) Title { return international(PlanE164, digits) }

// E212 returns the title of an IMSI.
func E212(digits string) Title { return international(PlanE212, digits) }

// E214 returns a mobile global title.
func E214(digits string) Title { return international(PlanE214, digits) }

func international(plan NumberingPlan, digits string) Title {
	return Title{Form: FormFull, Plan: plan, Nature: NatureInternational, Digits: digits}
}

// Address is a called or calling party address (Q.713, 3.4). Addresses can be compared with ==.
type Address struct {
	RouteOnSSN bool // route on point code and subsystem, not on the title
	HasPC      bool
	// National is the indicator's top bit. In an ANSI network it selects the layout of T1.112.
	National bool
	ZeroSSN  bool // the subsystem number is written although it is zero
	SSN      SSN
	PC       mtp.PointCode
	Title    Title
}

// HasSSN reports whether the address carries a subsystem number.
func (a Address) HasSSN() bool { return a.SSN != 0 || a.ZeroSSN }

// String describes the address for a person: "global title 88812345 (E.164, SSN 6)" or
// "point code 101 (SSN 6)".
func (a Address) String() string {
	var head string
	var details []string
	t := a.Title
	switch {
	case t.Form != FormNone && (!a.RouteOnSSN || !a.HasPC):
		head = "global title " + t.Digits
		if t.Form >= FormPlan {
			details = append(details, t.Plan.String())
		}
		if (t.Form == FormNature || t.Form == FormFull) && t.Nature != NatureInternational {
			details = append(details, t.Nature.String())
		}
		if t.TranslationType != 0 {
			details = append(details, "translation type "+strconv.Itoa(int(t.TranslationType)))
		}
	case a.HasPC:
		head = "point code " + a.PC.String()
	case a.HasSSN():
		return "SSN " + strconv.Itoa(int(a.SSN))
	default:
		return "an empty address"
	}
	if a.HasSSN() {
		details = append(details, "SSN "+strconv.Itoa(int(a.SSN)))
	}
	if len(details) == 0 {
		return head
	}
	return head + " (" + strings.Join(details, ", ") + ")"
}
