package asn1gen

import (
	"regexp"
	"slices"
	"strings"
)

// initialisms are the words that Go writes in capitals.
//
//nolint:misspell // ECT is explicit call transfer
var initialisms = strings.Fields(`
	ambr amf aocc aoci apn asci ati atm atsi autn auts baic baoc bcsm bic bm bmsc bmuef boic bs bsc bsf bss bssmap
	ccbs cd cf cfb cfnrc cfnry cfu cgi ck cksn cli clip clir cmi cnap colp colr cs cscf csg csi css cug cw
	dfc dl dp dtmf ect eir emlpp eplmn eps gan geran ggsn gmlc gmsc gprs gsm hlr ho hplmn hspa
	iab ics id ik imei imeisv ims imsi ip isdn isr ist kasme ksi lac lai lcls lcs lipa lmsi lmu lsa lte
	mah map mbms mc mcef mci mdt mgw mlc mm mme mnp mnr mnrf mnrg mo molr mps ms msc msisdn msrn mt mtrf mw mwd
	na naea npdb nplr nr nsapi odb omc pcs pcscf pdn pdp pgw plmn ppr ps pvlr pw rab ran ranap rand rat rau
	rfsp rnc rss ruf sai sc sgsn sgw sip sipto slr sm sms smsf sres srvcc ss stn teid tif tmsi toa tpdu
	udub ue uesbi umts uri url ussd utran uu uui uus vbs vcsg vgcs vlr vmsc vplmn vstk vt wlan xres`)

// word matches a run of capitals, or small letters after at most one capital.
var word = regexp.MustCompile(`[A-Z]?[a-z]+|[A-Z]`)

// goName turns vlr-Number into VLRNumber, and updateGprsLocation into UpdateGPRSLocation.
func goName(name string) string {
	return strings.ReplaceAll(word.ReplaceAllStringFunc(name, func(w string) string {
		if slices.Contains(initialisms, strings.ToLower(w)) {
			return strings.ToUpper(w)
		}
		return strings.ToUpper(w[:1]) + w[1:]
	}), "-", "")
}

// fileName turns MAP-MS-DataTypes into ms_datatypes.gen.go.
func fileName(m *module) string {
	_, name, _ := strings.Cut(m.name, "-")
	return strings.ReplaceAll(strings.ToLower(name), "-", "_") + Suffix
}
