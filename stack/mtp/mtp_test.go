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
