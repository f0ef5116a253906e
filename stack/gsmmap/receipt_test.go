package gsmmap_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"coresim/internal/kernel/tree"
	"coresim/internal/stack/maptree"
	"coresim/internal/testkit/fixture"
	"coresim/stack/ber"
	"coresim/stack/gsmmap"
)

// sequence wraps hex in a SEQUENCE.
func sequence(hex string) []byte {
	return ber.Append(nil, ber.Sequence, fixture.Hex(hex))
}

const (
	imsi       = "0403 000121 "
	numbersHex = "8102 91f1 0402 91f2 "
)

func TestEveryFormOfLengthAndStringIsRead(t *testing.T) {
	var got gsmmap.UpdateLocationArg
	breaches, err := gsmmap.Decode(fixture.Hex(`
		30 80
		  24 80 04 03 000101 04 05 21436587f9 0000  // imsi in two segments
		  81 81 05 91 99 09 00 f1                   // a long form that is not needed
		  04 83 000005 91 99 09 00 20
		  a6 80 80 02 00 a0 0000                    // with trailing zero bits
		0000`), &got)
	if diff := cmp.Diff(updateLocation.value, gsmmap.Value(&got)); breaches != nil || err != nil || diff != "" {
		t.Error(breaches, err, diff)
	}
}

func TestElementsOf127And128Octets(t *testing.T) {
	// Sizes of text that bring first the SEQUENCE, then the string itself, to the boundary.
	for size, header := range map[int]string{122: "307f 040100 047a", 123: "308180 040100 047b", 127: "308184 040100 047f", 128: "308186 040100 048180"} {
		text := bytes.Repeat([]byte{'x'}, size)
		want := append(fixture.Hex(header), text...)
		if b, err := gsmmap.Append(nil, &gsmmap.USSDArg{USSDString: text}); !bytes.Equal(b, want) {
			t.Errorf("%d: wrote %x, %v", size, b, err)
		}
		var got gsmmap.USSDArg
		if _, err := gsmmap.Decode(want, &got); err != nil || !bytes.Equal(got.USSDString, text) {
			t.Errorf("%d: read %x, %v", size, got.USSDString, err)
		}
	}
}

// TestOddInputIsServedAndKept has what live equipment sends beside the three mandatory fields.
func TestOddInputIsServedAndKept(t *testing.T) {
	for _, c := range []struct{ hex, path, shown, breach string }{
		{imsi + numbersHex + "9f6301aa bf6402 0500", "unknownExtension2", "bf64020500", ""},
		{imsi + "9f6301aa" + numbersHex, "unknownExtension", "9f6301aa", ""},
		{imsi + numbersHex + "3009 a007 3005 06012a c500", "extensionContainer.privateExtensionList.0", "{extId: 1.2, extType: c500}", ""},
		{imsi + numbersHex + "3004 a002 3000", "unknownExtension", "3004a0023000", "extensionContainer: skipped: mandatory, but missing"},
		{imsi + numbersHex + "8b00 8a0401020304", "unknownExtension", "8a0401020304", "lmsi is repeated or out of order"},
		{imsi + numbersHex + "a603 850100", "vlr-Capability.supportedLCS-CapabilitySets", "{bits: [], length: 0}", "size 0 is outside 2..16"},
		{imsi + numbersHex + "a602 8000", "vlr-Capability.supportedCamelPhases", "0x", "size 0 is outside 1..16"},
		{imsi + numbersHex + "a604 80020487", "vlr-Capability.supportedCamelPhases", "{bits: [phase1], length: 4, padding: 7}", ""},
		{imsi + numbersHex + "a604 80020001", "vlr-Capability.supportedCamelPhases", "[bit7]", ""},
		{imsi + numbersHex + "a603 810109", "vlr-Capability.istSupportIndicator", "9", ""},
		{imsi + numbersHex + "8a020102", "lmsi", "0102", "lmsi: size 2 is not 4"},
		{imsi + numbersHex + "8205 0501020304", "v-gmlc-Address", "0x0501020304", ""},
		{imsi + numbersHex + "a305 0403 ffffff", "eplmn-List", "[0xffffff]", ""},
		{"0404 1ff2ffff" + numbersHex, "imsi", "f12ffff", "imsi: a filler stands among the digits"},
		{"0403 0001a1" + numbersHex, "imsi", `"00101*"`, `imsi: '*' is not a decimal digit`},
		{imsi + "8102 77ed 0402 91f2", "msc-Number", "{nature: 7, plan: 7, digits: bc, extended: true}", ""},
		{imsi + "8100 0402 91f2", "msc-Number", "0x", "msc-Number: size 0 is outside 1..9"},
	} {
		b, p := sequence(c.hex), gsmmap.UpdateLocation.Argument()
		var arg gsmmap.UpdateLocationArg
		breaches, err := gsmmap.Decode(b, &arg)
		if err != nil || arg.VLRNumber.Digits != "2" || (breaches == nil) != (c.breach == "") || !strings.Contains(fmt.Sprint(breaches), c.breach) {
			t.Errorf("%s: got %v, %v, %v", c.hex, arg.VLRNumber, breaches, err)
		}
		n, _, _ := maptree.FormOf(p).Tree(b, 0)
		if got := n.Lookup(c.path).Flow(); got != c.shown {
			t.Errorf("%s: shown as %s", c.hex, got)
		}
		if again, _, err := maptree.FormOf(p).BuildLenient(fixture.ViaJSON(t, n)); !bytes.Equal(again, b) {
			t.Errorf("%s: became %x, %v", c.hex, again, err)
		}
	}
}

func TestTrueKeepsItsOctet(t *testing.T) {
	b, p := sequence("800291f1 810101 820291f2"), gsmmap.SendRoutingInfoForSM.Argument()
	n, _, _ := maptree.FormOf(p).Tree(b, 0)
	if again, err := maptree.FormOf(p).Build(fixture.ViaJSON(t, n)); !bytes.Equal(again, b) || tree.Match(fixture.YAML(t, "{sm-RP-PRI: true, msisdn: 1}"), n) != nil {
		t.Errorf("%v became %x, %v", n, again, err)
	}
}

func TestFaultsNameFieldAndOffset(t *testing.T) {
	p := gsmmap.UpdateLocation.Argument()
	for hex, want := range map[string]string{
		imsi + "8102 91f1":                  "UpdateLocationArg.vlr-Number at offset 111: mandatory, but missing",
		imsi + numbersHex + "a602 8100":     "UpdateLocationArg.vlr-Capability.istSupportIndicator at offset 117: an integer cannot have length 0",
		imsi + numbersHex + "a602 8105":     "UpdateLocationArg.vlr-Capability at offset 117: [1] has length 5, but only 0 octets follow",
		imsi + numbersHex + "8600":          "UpdateLocationArg.vlr-Capability at offset 115: [6] is primitive but must be constructed",
		imsi + numbersHex + "8b0100":        "UpdateLocationArg.informPreviousNetworkEntity at offset 115: a NULL cannot have length 1",
		imsi + numbersHex + "ae02 8500":     "UpdateLocationArg.pagingArea at offset 117: item 0 has the tag [5], which no LocationArea has",
		imsi + numbersHex + "a602 a300":     "UpdateLocationArg.vlr-Capability.superChargerSupportedInServingNetworkEntity at offset 119: the choice is empty",
		imsi + numbersHex + "a604a302 8500": "UpdateLocationArg.vlr-Capability.superChargerSupportedInServingNetworkEntity at offset 119: [5] is none of sendSubscriberData, subscriberDataStored",
	} {
		n, _, err := maptree.FormOf(p).Tree(sequence(hex), 100)
		if err == nil || err.Error() != want {
			t.Errorf("%s:\n got %v\nwant %s", hex, err, want)
		}
		if got := n.Get("imsi"); got == nil || got.Offset != 102 || got.Length != 5 {
			t.Errorf("%s: the tree before the fault has the imsi %+v", hex, got)
		}
	}
	for _, hex := range []string{"", "0400", "300000"} {
		if _, err := gsmmap.Decode(fixture.Hex(hex), new(gsmmap.CancelLocationRes)); err == nil {
			t.Errorf("%q was read", hex)
		}
	}
}

func TestDecodeReplacesTheValue(t *testing.T) {
	arg := gsmmap.UpdateLocationArg{RestorationIndicator: true}
	if _, err := gsmmap.Decode(sequence(imsi+numbersHex), &arg); err != nil || arg.RestorationIndicator {
		t.Errorf("got %+v, %v", arg, err)
	}
}

func TestBreachesAreBounded(t *testing.T) {
	breaches, err := gsmmap.Decode(sequence(strings.Repeat("0400", 1000)), new(gsmmap.HLRList))
	if err != nil || len(breaches) != 16 || breaches[15].Path != "HLR-List.15" {
		t.Errorf("got %v, %v", breaches, err)
	}
}

func TestAnEmptyBitStringIsReadButNotSent(t *testing.T) {
	p := gsmmap.InsertSubscriberData.Result()
	var res gsmmap.InsertSubscriberDataRes
	b := sequence("880100") // offeredCamel4CSIs, which has at least seven bits
	if breaches, err := gsmmap.Decode(b, &res); err != nil || !strings.Contains(fmt.Sprint(breaches), "size 0 is outside 7..16") {
		t.Errorf("read with %v, %v", breaches, err)
	}
	n, _, _ := maptree.FormOf(p).Tree(b, 0)
	if sent, err := maptree.FormOf(p).Build(n); err == nil {
		t.Errorf("the tree is sent as %x", sent)
	}
	if sent, err := gsmmap.Append(nil, &res); !bytes.Equal(sent, sequence("88020100")) {
		t.Errorf("the struct is sent as %x, %v; want seven bits", sent, err)
	}
}
