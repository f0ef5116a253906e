package sccp

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"coresim/stack/internal/enum"
	"coresim/stack/mtp"
)

// The address indicator (Q.713, 3.4.1). ANSI swaps the two lowest bits, and the fields with them.
const (
	indicatorPC       = 0x01
	indicatorSSN      = 0x02
	indicatorANSISSN  = 0x01
	indicatorANSIPC   = 0x02
	indicatorOnSSN    = 0x40
	indicatorNational = 0x80

	schemeOdd  = 1
	schemeEven = 2
	natureOdd  = 0x80 // FormNature has no encoding scheme, and marks an odd count here

	hexDigits = "0123456789abcdef"
)

// titleHeaderOctets is the length of what stands before the digits, by form.
var titleHeaderOctets = [...]int{FormNature: 1, FormType: 1, FormPlan: 2, FormFull: 3}

// packedDigits are the digits of a title as they are on the wire.
type packedDigits struct {
	octets []byte
	odd    bool
	spare  uint8 // see Message.CalledSpare
}

func (p packedDigits) appendTo(dst []byte) []byte {
	for _, o := range p.octets {
		dst = append(dst, hexDigits[o&0xf], hexDigits[o>>4])
	}
	if p.odd && len(p.octets) > 0 {
		dst = dst[:len(dst)-1]
	}
	return dst
}

func pointCodeOctets(v mtp.Variant) int { return (v.PointCodeBits() + 7) / 8 }

func readPointCode(b []byte, v mtp.Variant) mtp.PointCode {
	pc := mtp.PointCode(b[0]) | mtp.PointCode(b[1])<<8
	if pointCodeOctets(v) > 2 {
		pc |= mtp.PointCode(b[2]) << 16
	}
	return pc & v.MaxPointCode()
}

func appendPointCode(dst []byte, pc mtp.PointCode, v mtp.Variant) ([]byte, error) {
	if pc > v.MaxPointCode() {
		return dst, fmt.Errorf("point code %d is too large for this network", pc)
	}
	octets := [...]byte{byte(pc), byte(pc >> 8), byte(pc >> 16)}
	return append(dst, octets[:pointCodeOctets(v)]...), nil
}

// addressLayout returns the variant that an address is written in: an ANSI network carries
// international addresses in the ITU layout (T1.112.3, 3.4.1).
func addressLayout(v mtp.Variant, national bool) mtp.Variant {
	if v == mtp.ANSI && !national {
		return mtp.ITU
	}
	return v
}

// read fills in all of a but its digits, which it returns still packed.
func (a *Address) read(b []byte, v mtp.Variant) (packedDigits, error) {
	if len(b) == 0 {
		return packedDigits{}, errors.New("it has no address indicator")
	}
	indicator, b := b[0], b[1:]
	*a = Address{RouteOnSSN: indicator&indicatorOnSSN != 0, National: indicator&indicatorNational != 0}
	v = addressLayout(v, a.National)
	form := TitleForm(indicator >> 2 & 0xf)
	if form > FormFull || v == mtp.ANSI && form > FormType {
		return packedDigits{}, fmt.Errorf("global title indicator %d is not defined", form)
	}
	hasPC, hasSSN := indicator&indicatorPC != 0, indicator&indicatorSSN != 0
	if v == mtp.ANSI {
		hasPC, hasSSN = hasSSN, hasPC
		if form == 1 {
			form = FormPlan
		}
	}

	var pcAt, ssnAt, titleAt int
	if hasPC {
		titleAt = pointCodeOctets(v)
		ssnAt = titleAt
	}
	if hasSSN {
		titleAt++
		if v == mtp.ANSI {
			ssnAt, pcAt = 0, 1
		}
	}
	if need := titleAt + titleHeaderOctets[form]; len(b) < need {
		return packedDigits{}, fmt.Errorf("its indicator %#02x asks for %d more octets, and there are %d", indicator, need, len(b))
	}
	if hasPC {
		a.HasPC, a.PC = true, readPointCode(b[pcAt:], v)
	}
	if hasSSN {
		a.SSN, a.ZeroSSN = SSN(b[ssnAt]), b[ssnAt] == 0
	}
	return a.Title.read(b[titleAt:], form), nil
}

func (t *Title) read(b []byte, form TitleForm) packedDigits {
	t.Form = form
	digits := packedDigits{octets: b[titleHeaderOctets[form]:]}
	switch form {
	case FormNone:
		return packedDigits{}
	case FormNature:
		t.Nature, digits.odd = Nature(b[0]&^natureOdd), b[0]&natureOdd != 0
	case FormType:
		t.TranslationType = b[0]
	default:
		scheme := b[1] & 0xf
		t.TranslationType, t.Plan, digits.odd = b[0], NumberingPlan(b[1]>>4), scheme == schemeOdd
		if scheme != schemeOdd && scheme != schemeEven {
			t.NotBCD, t.Scheme = true, scheme
		}
		if form == FormFull {
			t.Nature, digits.spare = Nature(b[2]&^natureOdd), b[2]&natureOdd
		}
	}
	if digits.odd && len(digits.octets) > 0 {
		digits.spare |= b[len(b)-1] >> 4
	}
	return digits
}

// octets returns the length of a.
func (a *Address) octets(v mtp.Variant) int {
	n := 1
	if a.HasPC {
		n += pointCodeOctets(addressLayout(v, a.National))
	}
	if a.HasSSN() {
		n++
	}
	if form := a.Title.Form; form != FormNone && form <= FormFull {
		n += titleHeaderOctets[form] + (len(a.Title.Digits)+1)/2
	}
	return n
}

func (a *Address) append(dst []byte, v mtp.Variant, spare uint8) (_ []byte, err error) {
	v = addressLayout(v, a.National)
	form, pcBit, ssnBit := a.Title.Form, byte(indicatorPC), byte(indicatorSSN)
	if form > FormFull || v == mtp.ANSI && (form == FormNature || form == FormFull) {
		return dst, fmt.Errorf("this network has no global title of form %d", form)
	}
	if v == mtp.ANSI {
		pcBit, ssnBit = indicatorANSIPC, indicatorANSISSN
		if form == FormPlan {
			form = 1
		}
	}
	dst = append(dst, byte(form)<<2|enum.Flag(a.HasPC, pcBit)|enum.Flag(a.HasSSN(), ssnBit)|
		enum.Flag(a.RouteOnSSN, indicatorOnSSN)|enum.Flag(a.National, indicatorNational))
	if a.HasSSN() && v == mtp.ANSI {
		dst = append(dst, byte(a.SSN))
	}
	if a.HasPC {
		if dst, err = appendPointCode(dst, a.PC, v); err != nil {
			return dst, err
		}
	}
	if a.HasSSN() && v != mtp.ANSI {
		dst = append(dst, byte(a.SSN))
	}
	return a.Title.append(dst, spare)
}

func (t *Title) append(dst []byte, spare uint8) ([]byte, error) {
	if t.Plan > 0xf || t.Scheme > 0xf || t.Nature >= natureOdd {
		return dst, fmt.Errorf("numbering plan %d, encoding scheme %d or nature %d is out of range", t.Plan, t.Scheme, t.Nature)
	}
	odd := len(t.Digits)%2 == 1
	switch t.Form {
	case FormNone:
		if t.Digits != "" {
			return dst, fmt.Errorf("digits %q need a global title form", t.Digits)
		}
	case FormNature:
		dst = append(dst, byte(t.Nature)|enum.Flag(odd, natureOdd))
	case FormType:
		dst = append(dst, t.TranslationType)
	default:
		scheme := byte(schemeEven)
		if t.NotBCD {
			scheme = t.Scheme
		} else if odd {
			scheme = schemeOdd
		}
		dst = append(dst, t.TranslationType, byte(t.Plan)<<4|scheme)
		if t.Form == FormFull {
			dst = append(dst, byte(t.Nature)|spare&natureOdd)
		}
	}
	digits, seen := t.Digits, byte(0)
	for i := 0; i < len(digits)-1; i += 2 {
		low, high := digitValues[digits[i]], digitValues[digits[i+1]]
		dst, seen = append(dst, high<<4|low), seen|low|high
	}
	if odd {
		low := digitValues[digits[len(digits)-1]]
		dst, seen = append(dst, spare<<4|low), seen|low
	}
	if seen > 0xf {
		return dst, fmt.Errorf("global title %q has a character other than 0-9 and a-f", t.Digits)
	}
	return dst, nil
}

// digitValues has the half-octet of each digit, and 0xff for what is none.
var digitValues = func() (values [256]byte) {
	for c := range values {
		values[c] = byte(strings.IndexRune(hexDigits, unicode.ToLower(rune(c))))
	}
	return values
}()

func (p packedDigits) String() string {
	var room [32]byte
	return string(p.appendTo(room[:0]))
}
