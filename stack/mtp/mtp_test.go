package mtp

import "testing"

func TestParsePointCode(t *testing.T) {
	for text, want := range map[string]PointCode{"0": 0, "101": 101, "0101": 101, "16383": 16383, "2-20-1": 4257, "7-255-7": 16383} {
		if got, err := ParsePointCode(text); err != nil || got != want {
			t.Errorf("%s: got %d, %v; want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "16384", "-1", "8-0-0", "0-256-0", "0-0-8", "1-2", "1-2-3-4", "0x10"} {
		if got, err := ParsePointCode(text); err == nil {
			t.Errorf("%q was read as %d", text, got)
		}
	}
}

func TestPointCodesOfEachVariant(t *testing.T) {
	for _, c := range []struct {
		variant       Variant
		dashed, shown string
		pc            PointCode
		tooHigh       string
		label         int
	}{
		{ITU, "2-20-1", "4257", 4257, "16384", 4},
		{ANSI, "1-2-3", "1-2-3", 0x010203, "256-0-0", 7},
		{China, "255-255-255", "255-255-255", 0xffffff, "16777216", 7},
		{Japan, "5-5-10", "2730", 2730, "0-16-0", 5},
	} {
		got, err := c.variant.ParsePointCode(c.dashed)
		if got != c.pc || err != nil || c.variant.Dashed(got) != c.dashed || got.String() != c.shown || c.variant.LabelOctets() != c.label {
			t.Errorf("%v: %s is read as %d (%v) and shown as %v", c.variant, c.dashed, got, err, got)
		}
		if _, err := c.variant.ParsePointCode(c.tooHigh); err == nil {
			t.Errorf("%v takes %s", c.variant, c.tooHigh)
		}
	}
}
