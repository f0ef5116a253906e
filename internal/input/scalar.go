package input

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"coresim/internal/kernel/tree"
)

// Text reads a scalar as it was typed.
func (v Value) Text() string {
	if !v.Node.IsScalar() {
		v.mismatch("text")
	}
	return v.Node.Text
}

// Word reads a scalar that is not empty, without the spaces around it.
func (v Value) Word() string {
	if v.trimmed() == "" {
		v.mismatch("a word")
	}
	return v.trimmed()
}

func (v Value) trimmed() string { return strings.TrimSpace(v.Node.Text) }

// Bool reads true, yes, on or 1, or false, no, off or 0.
func (v Value) Bool() bool {
	if v.Is("1") || v.Is("0") {
		return v.Is("1")
	}
	b, err := v.With(v.trimmed()).Node.AsBool()
	if err != nil {
		v.mismatch("true or false")
	}
	return b
}

// thousands matches 1_000_000, 1 000 000, 1'000'000 and 1,000,000. A point is left out, since it may
// as well be a decimal one.
var thousands = regexp.MustCompile(`^[1-9]\d{0,2}(?:[_,'\p{Zs}]\d{3})+$`)

// Int64 reads a whole number from lowest to highest: decimal even with leading zeros, or hex after 0x.
func (v Value) Int64(lowest, highest int64) int64 {
	text := strings.ToLower(v.trimmed())
	if thousands.MatchString(text) {
		text = strings.Map(keepDigit, text)
	}
	i, err := v.With(text).Node.AsInt()
	if err != nil || i < lowest || i > highest {
		v.mismatch(fmt.Sprintf("a whole number from %d to %d", lowest, highest))
		return 0
	}
	return i
}

// Int is Int64 for an int.
func (v Value) Int(lowest, highest int) int { return int(v.Int64(int64(lowest), int64(highest))) }

// Float reads a number from lowest to highest.
func (v Value) Float(lowest, highest float64) float64 {
	f, err := v.With(strings.Replace(v.trimmed(), "\u2212", "-", 1)).Node.AsFloat()
	if err != nil || f < lowest || f > highest {
		v.mismatch(fmt.Sprintf("a number from %g to %g", lowest, highest))
		return 0
	}
	return f
}

// Hex fills octets from hex digits, with or without 0x, spaces, colons and hyphens. The value may be
// a secret key, so a problem does not quote it.
func (v Value) Hex(octets []byte) {
	digits := strings.Map(func(r rune) rune {
		if r == ':' || r == '-' || unicode.IsSpace(r) {
			return -1
		}
		return r
	}, v.Node.Text)
	digits = strings.TrimPrefix(strings.TrimPrefix(digits, "0x"), "0X")
	if len(digits) != 2*len(octets) {
		v.Errorf("expected %d hex digits, found %d characters", 2*len(octets), len([]rune(digits)))
	} else if _, err := hex.Decode(octets, []byte(digits)); err != nil {
		v.Errorf("expected %d hex digits, found a character other than 0-9 and a-f", 2*len(octets))
	}
}

// Choice reads one of the keywords, in any letter case, and returns its index, or -1.
func (v Value) Choice(keywords ...string) int {
	i := slices.IndexFunc(keywords, v.Is)
	if i < 0 && v.trimmed() == "" {
		v.mismatch("a keyword")
	} else if i < 0 {
		// However many they are, nothing else at hand lists them.
		hint := cmp.Or(tree.Hint(v.trimmed(), keywords), "; choose from "+strings.Join(keywords, ", "))
		v.Errorf("%.80q is not known%s", v.trimmed(), hint)
	}
	return i
}

// Enum reads one of the keywords, in any letter case, and returns it as it is given here, or "".
func Enum[S ~string](v Value, keywords ...S) S {
	names := Each(keywords, func(k S) string { return string(k) })
	if i := v.Choice(names...); i >= 0 {
		return keywords[i]
	}
	return ""
}
