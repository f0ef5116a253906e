package dissect

import (
	"fmt"
	"strings"
	"testing"
)

func TestParseHex(t *testing.T) {
	const short, long = "[620348010a]", "[000102030405060708090a0b0c0d0e0f6162]"
	for text, want := range map[string]string{
		"620348010a":                          short,
		" 62 03 48 01 0A \r\n":                short,
		"62:03:48:01:0a":                      short,
		"62-03-48-01-0a":                      short,
		"0x620348010a":                        short,
		"6203 4801 0a":                        short,
		"6203  4801  0a":                      short,
		"0x62, 0x3, 0X48,0x01,0xa,":           short,
		`"\x62\x03\x48\x01\x0a"`:              short,
		"'620348010A'H":                       short,
		"62\u00a003\u200b48\t01 0a":           short,
		"62034\n8010a":                        short,
		"# a Begin\n62 03 48 01 0a # its end": short,
		"static const unsigned char pkt1[5] = {\n0x62, 0x03, 0x48, 0x01, 0x0a /* b.H.. */\n};": short,
		"[]byte{0x62, 0x03, 0x48, 0x01, 0x0a}":                                                 short,
		"6203\n\n48010a\n":                                                                     "[6203 48010a]",
		"|62|03|48|01|0a|":                                                                     short,
		"12:00:01.5 RX tcap: 62:03:48:01:0a":                                                   short,
		"data=620348010a":                                                                      short,
		`{"hex":"620348010a"}`:                                                                 short,

		"2026-01-05 12:00:01.123 620348010a": short,
		"```hex\n620348010a\n```":            short,
		"(H'620348010A)":                     short,
		"b'620348010a'":                      short,
		`b'b\x03H\x01\n'`:                    short,
		`b'\x00#"\'\\ab'`:                    "[002322275c6162]",
		"6203  4801\n0000  0a0b":             "[62034801 00000a0b]",

		// Dumps among other text.
		"RX:\n```\n0000  62 03\n0002  48 01 0a\n```\n# the end":                                                   short,
		"  100  0.5 1 → 2 MAP\n    0000 0001 = Flags\n0000  01 02\n\n  101  0.6 2 → 1 MAP\n  adc: 5314\n0000  03": "[0102 03]",

		// Dumps. The text of the last two octets, "ab", is hex too.
		"0000   00 01 02 03 04 05 06 07 08 09 0a 0b 0c 0d 0e 0f   ................\n0010   61 62     ab":                   long,
		"0030  00 01 02 03 04 05 06 07  08 09 0a 0b 0c 0d 0e 0f   ········ ········\n0040  61 62     ab":                   long,
		"00000000: 0001 0203 0405 0607 0809 0a0b 0c0d 0e0f  ................\n00000010: 6162       ab":                     long,
		"\t0x0000:  0001 0203 0405 0607 0809 0a0b 0c0d 0e0f\n\t0x0010:  6162":                                              long,
		"00000000  00 01 02 03 04 05 06 07  08 09 0a 0b 0c 0d 0e 0f  |................|\n00000010  61 62   |ab|\n00000012": long,
		"0000000 00 01 02 03 04 05 06 07 08 09 0a 0b 0c 0d 0e 0f\n0000020 61 62\n0000022":                                  long,
		"0000000 0362 0148 000a\n0000005": short,
		"00: 62 03\n02: 48 01 0a":         short,
		"12:00:01.5 IP 192.0.2.1.2905 > 192.0.2.2.2905: sctp\n\t0x0000:  6203 4801 0a": short,
		"0000  36 32 62":               "[363262]",
		"0000  61 62 20 63 64   ab cd": "[6162206364]",
		"00000000  ff 00  |..|\n*\n00000006  01  |.|\n00000007":             "[ff00ff00ff0001]",
		"Frame (2 bytes):\n0000  01 02  ..\n\nFrame (1 byte):\n0000  03  .": "[0102 03]",
	} {
		if runs, err := parseHex(text); err != nil || fmt.Sprintf("%x", runs) != want {
			t.Errorf("%q: got %x, %v; want %s", text, runs, err, want)
		}
	}
}

func TestParseHexRefuses(t *testing.T) {
	for text, want := range map[string]string{
		" \n":                               "no hex",
		"62 03\n48 O1":                      `line 2: "O1" is not hex`,
		"62:O3:48":                          `"O3" is not hex`,
		"62 3 48 1":                         `line 1: "3" has an odd number of digits`,
		"62034\n":                           "line 1: the hex has an odd number",
		"\x1b[2J":                           `"\x1b" is not hex`,
		"0000  01 02\n0004  05 06":          "line 2: offset 0004 does not follow from the 2 octets",
		"0000  01 02\nand so on":            "line 2: \"and so on\" does not start with an offset",
		"0000  01 02\n620348010a\n0000  03": "line 2: ",
		"0000  01 02\nOOO2  03\n0003  04\n0000  05": "line 2: ",
		"0000  01 02\n*\nfffffff0  01 ":             "does not follow",
	} {
		if runs, err := parseHex(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %x, %v; want %q", text, runs, err, want)
		}
	}
}

func FuzzParseHex(f *testing.F) {
	f.Add("0x62, 0x3 /* x */\n48:01")
	f.Add("0000000 0362 0148\n*\n0000007")
	f.Add("0000  61 62   ab\n0002  63   c")
	f.Fuzz(func(t *testing.T, text string) {
		runs, err := parseHex(text)
		if (err == nil) == (len(runs) == 0) {
			t.Errorf("got %x and %v", runs, err)
		}
	})
}
