package gsmmap_test

import (
	"bytes"
	"strings"
	"testing"

	"coresim/internal/stack/maptree"
	"coresim/internal/testkit/fixture"
	"coresim/stack/gsmmap"
)

func TestAppendIsStrict(t *testing.T) {
	number := gsmmap.International("1")
	for want, v := range map[string]gsmmap.Value{
		"UpdateLocationArg.imsi: size 0 is outside 3..8":            &gsmmap.UpdateLocationArg{MSCNumber: number, VLRNumber: number},
		"UpdateLocationArg.vlr-Number: the address is not set":      &gsmmap.UpdateLocationArg{IMSI: "00101", MSCNumber: number},
		"UpdateLocationRes.hlr-Number: size 10 is outside 1..9":     &gsmmap.UpdateLocationRes{HLRNumber: gsmmap.International("12345678901234567")},
		`UpdateLocationRes.hlr-Number: "+1" is not digits`:          &gsmmap.UpdateLocationRes{HLRNumber: gsmmap.International("+1")},
		"ISDN-AddressString: nature 8 and plan 0 do not fit":        &gsmmap.Address{Nature: 8},
		"HLR-List.1: 'a' is not a decimal digit":                    &gsmmap.HLRList{"00101", "0010a"},
		"HLR-List: size 0 is outside 1..50":                         &gsmmap.HLRList{},
		"CancelLocationArg.identity: has 0 alternatives set":        &gsmmap.CancelLocationArg{},
		"SubscriberId: has 2 alternatives set":                      &gsmmap.SubscriberID{IMSI: "00101", TMSI: []byte{1}},
		"NumberOfRequestedVectors: value 6 is outside 1..5":         new(gsmmap.NumberOfRequestedVectors(6)),
		"EquipmentStatus has no value 3":                            new(gsmmap.EquipmentStatus(3)),
		"SupportedCamelPhases: size 17 is outside 1..16":            new(gsmmap.SupportedCamelPhases(1 << 16)),
		"Password: character 'x' is not allowed":                    new(gsmmap.Password("123x")),
		"UESBI-Iu.uesbi-IuA: 9 bits do not fill 1 octets":           &gsmmap.UESBIIu{UESBIIuA: gsmmap.BitString{Octets: []byte{1}, Len: 9}},
		"PrivateExtension.extType: is not one BER element":          &gsmmap.PrivateExtension{ExtID: "\x2a", ExtType: []byte{4}},
		"SendIdentificationArg.previous-LAI: size 1 is not 5":       &gsmmap.SendIdentificationArg{TMSI: []byte{1}, PreviousLAI: gsmmap.LAI{}.Octets()},
		`PrivateExtension.extId: "" is not the contents of an obje`: &gsmmap.PrivateExtension{},
	} {
		if b, err := gsmmap.Append([]byte{0xee}, v); err == nil || !strings.Contains(err.Error(), want) || len(b) != 1 {
			t.Errorf("got %x, %v; want %s", b, err, want)
		}
	}
}

func TestTreesMayBeWrittenLoosely(t *testing.T) {
	for _, c := range []struct{ operation, yaml, hex string }{
		{"updateLocation", "{vlrNumber: +2, msc_number: 1, IMSI: 001012}", "300d" + imsi + numbersHex},
		{"updateLocation", "{imsi: 0x000121, msc-Number: 0x91f1, vlr-Number: {digits: 2}, lmsi: null, restorationIndicator: no}", "300d" + imsi + numbersHex},
		{"insertSubscriberData", "{teleserviceList: telephony, lmu-Indicator: null}", "3007 a603040111 9500"},
		{"insertSubscriberData", "{teleserviceList: [11, 0x2100], subscriberStatus: 1}", "300c 830101 a607 040111 04022100"},
		{"interrogateSS", "{ss-Code: cd}", "3003 040124"}, // a name wins over hex
		{"prepareHandover", "{targetCellId: {mcc: 001, mnc: 01, lac: 1, ci: 0x102}}", "a309 8007 00f110 0001 0102"},
		{"prepareHandover", "{targetCellId: 00f1100001}", "a307 8005 00f110 0001"},
		{"sendIMSI", "12", "0402 9121"},
		{"forwardCheckSS-Indication", "{}", ""},
	} {
		b, err := maptree.FormOf(gsmmap.OperationByName(c.operation, 3).Argument()).Build(fixture.YAML(t, c.yaml))
		if err != nil || !bytes.Equal(b, fixture.Hex(c.hex)) {
			t.Errorf("%s: got %x, %v", c.yaml, b, err)
		}
	}
}

func TestTreeFaultsNameFieldAndLine(t *testing.T) {
	const start = "imsi: 00101\nmsc-Number: 1\n"
	for rest, want := range map[string]string{
		"vlr-Numbr: 2":                  `line 3: UpdateLocationArg: there is no field "vlr-Numbr"; did you mean "vlr-Number"?`,
		"lmsi: 01020304":                "line 1: UpdateLocationArg.vlr-Number: mandatory, but missing",
		"mscNumber: 2":                  "line 3: UpdateLocationArg: msc-Number is given twice",
		"vlr-Number: 2x":                `line 3: UpdateLocationArg.vlr-Number: "2x" is not digits`,
		"vlr-Number: {digit: 2}":        `line 3: UpdateLocationArg.vlr-Number: there is no field "digit"; did you mean "digits"?`,
		"vlr-Number: 2\nlmsi: 01":       "line 4: UpdateLocationArg.lmsi: size 1 is not 4",
		"vlr-Number: 2\nlmsi: 012":      "line 4: UpdateLocationArg.lmsi: 012 is not octets in hex, two digits each",
		"vlr-Number: 2\nadd-info: here": "line 4: UpdateLocationArg.add-info: expected fields such as {imeisv: ...}, found here",

		"vlr-Number: 2\nunknownExtension: 0405":                           "line 4: UpdateLocationArg: unknownExtension must be one BER element",
		"vlr-Number: 2\neplmn-List:\n- {mcc: 001, mnc: 1}":                `line 5: UpdateLocationArg.eplmn-List.0: MCC "001" and MNC "1" must be`,
		"vlr-Number: 2\nvlr-Capability:\n  supportedCamelPhases: [fase2]": `line 5: UpdateLocationArg.vlr-Capability.supportedCamelPhases: there is no value fase2; did you mean "phase2"?`,
	} {
		if _, err := maptree.FormOf(gsmmap.UpdateLocation.Argument()).Build(fixture.YAML(t, start+rest)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}

func TestBreachesPassBetweenTreeAndStruct(t *testing.T) {
	var arg gsmmap.RestoreDataArg
	breaches, err := maptree.Into(fixture.YAML(t, "{imsi: 00101, lmsi: 01}"), &arg)
	if err != nil || len(breaches) != 1 || breaches[0].String() != "RestoreDataArg.lmsi: size 1 is not 4" {
		t.Fatalf("got %v, %v", breaches, err)
	}
	if n, err := maptree.Of(&arg); err != nil || n.Flow() != "{imsi: 00101, lmsi: 01}" {
		t.Errorf("got %v, %v", n, err)
	}
}

func TestEncodedValuesAreChecked(t *testing.T) {
	v := gsmmap.OperationByName("checkIMEI", 2).Argument().New()
	if breaches, err := maptree.Into(fixture.YAML(t, "12"), v); err != nil || len(breaches) != 1 {
		t.Fatalf("got %v, %v", breaches, err)
	}
	if _, err := gsmmap.Append(nil, v); err == nil || err.Error() != "IMEI: size 1 is not 8" {
		t.Errorf("got %v", err)
	}
	if n, err := maptree.Of(v); err != nil || n.Text != "12" {
		t.Errorf("got %v, %v", n, err)
	}
}

func TestAreas(t *testing.T) {
	for hex, plmn := range map[string]gsmmap.PLMN{"32f451": {MCC: "234", MNC: "15"}, "130062": {MCC: "310", MNC: "260"}, "001100": {MCC: "001", MNC: "001"}} {
		lai := gsmmap.LAI{PLMN: plmn, LAC: 0x1234}
		checkArea(t, plmn, hex, gsmmap.ParsePLMN)
		checkArea(t, lai, hex+"1234", gsmmap.ParseLAI)
		checkArea(t, gsmmap.RAI{LAI: lai, RAC: 0x56}, hex+"123456", gsmmap.ParseRAI)
		checkArea(t, gsmmap.CGI{LAI: lai, CI: 0x5678}, hex+"12345678", gsmmap.ParseCGI)
	}
}

func checkArea[A interface {
	comparable
	Octets() []byte
}](t *testing.T, area A, hex string, parse func([]byte) (A, error)) {
	t.Helper()
	b := fixture.Hex(hex)
	if got, err := parse(b); got != area || err != nil || !bytes.Equal(area.Octets(), b) {
		t.Errorf("%v: wrote %x, read %v, %v", area, area.Octets(), got, err)
	}
	for _, bad := range [][]byte{b[1:], append([]byte{0xff}, b[1:]...)} {
		if got, err := parse(bad); err == nil {
			t.Errorf("%x was read as %v", bad, got)
		}
	}
}
