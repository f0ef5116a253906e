package topology

import "strconv"

// Range is one entry of the subscribers: a single one, or many with consecutive numbers and one
// profile. Its size in memory does not depend on its count.
type Range struct {
	Name    string // may be empty
	Count   int
	PLMN    *PLMN // that of the IMSIs; nil only if the profile is not provisioned
	HLR     *Node // nil if the PLMN has none
	Profile *Profile

	imsi, msisdn, imei number // of the first member; the last two may be none
	line               int32
	source             uint16 // the file, as an index of the loader's sources
	softwareVersion    uint8
	numbered           bool // members are called NAME-0, NAME-1 and so on
}

// At returns the member at an offset from 0 to Count-1.
func (r *Range) At(offset int) Subscriber { return Subscriber{r, offset} }

// Subscriber is one member of a range. It is comparable.
type Subscriber struct {
	Range  *Range
	Offset int
}

// Name returns the entry's name, with "-" and the offset if the entry has a count. A subscriber
// without a name goes by its IMSI.
func (s Subscriber) Name() string {
	switch {
	case s.Range.Name == "":
		return string(s.IMSI())
	case s.Range.numbered:
		return s.Range.Name + "-" + strconv.Itoa(s.Offset)
	}
	return s.Range.Name
}

// IMSI returns the subscriber's IMSI.
func (s Subscriber) IMSI() IMSI { return IMSI(s.Range.imsi.plus(s.Offset).String()) }

// MSISDN returns the subscriber's number, which is empty if it has none.
func (s Subscriber) MSISDN() E164 { return E164(s.Range.msisdn.plus(s.Offset).String()) }

// IMEISV returns the identity of the subscriber's phone. Unless the file gives one, the IMEI is the
// last 14 digits of the IMSI.
func (s Subscriber) IMEISV() IMEISV {
	imei := s.Range.imei.plus(s.Offset).value()
	if s.Range.imei == 0 {
		imei = s.Range.imsi.plus(s.Offset).value() % 1e14
	}
	return IMEISV((imeisvDigits<<lengthShift | number(imei*100) + number(s.Range.softwareVersion)).String())
}

// SMSC returns the number of the service centre that a phone with profile p submits to: the
// profile's, or else that of the first SMSC of its PLMN. It is empty if there is neither.
func (s Subscriber) SMSC(p *Profile) E164 {
	if plmn := s.Range.PLMN; p.SMSC == "" && plmn != nil && len(plmn.Serving(SMSC)) > 0 {
		return plmn.Serving(SMSC)[0].GT
	}
	return p.SMSC
}
