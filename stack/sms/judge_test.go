package sms_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"coresim/internal/testkit/fixture"
	"coresim/internal/testkit/judge/tshark"
	"coresim/stack/sms"
)

func tlv(tag byte, parts ...[]byte) []byte {
	value := slices.Concat(parts...)
	if len(value) > 127 {
		return append([]byte{tag, 0x81, byte(len(value))}, value...)
	}
	return append([]byte{tag, byte(len(value))}, value...)
}

// invoke returns a TC-Begin with a MAP operation.
func invoke(operation byte, fields ...[]byte) []byte {
	return tlv(0x62, tlv(0x48, []byte{1}), tlv(0x6c, tlv(0xa1, []byte{2, 1, 1, 2, 1, operation}, tlv(0x30, fields...))))
}

// forward wraps a TPDU in mo-ForwardSM or mt-ForwardSM. tshark takes the direction from the addresses.
func forward(t *testing.T, tpdu sms.TPDU) []byte {
	t.Helper()
	b, err := sms.Encode(tpdu)
	if err != nil {
		t.Fatal(err)
	}
	number := []byte{0x91, 0x51, 0x55}
	if tpdu.Direction() == sms.FromMobile {
		return invoke(46, tlv(0x84, number), tlv(0x82, number), tlv(0x04, b))
	}
	return invoke(44, tlv(0x80, []byte{0x00, 0x01, 0x01, 0x00, 0x00, 0x00, 0x00, 0xf1}), tlv(0x84, number), tlv(0x04, b))
}

// shown undoes the escapes of tshark's field output.
var shown = strings.NewReplacer(`\n`, "\n", `\r`, "\r", `\f`, "\f")

func TestTsharkReadsTheSame(t *testing.T) {
	type reading struct{ field, want string }
	var messages [][]byte
	var readings [][]reading
	add := func(message []byte, r ...reading) {
		messages, readings = append(messages, message), append(readings, r)
	}

	particular := map[string][]reading{
		"submit":                      {{"gsm_sms.tp-da", sms.Alice.Digits}, {"gsm_sms.tp-mr", "7"}, {"gsm_sms.sms_text", "Hi"}},
		"submit with flags":           {{"gsm_sms.tp-srr", "1"}, {"gsm_sms.tp-rd", "1"}, {"gsm_sms.tp-rp", "1"}},
		"absolute validity":           {{"gsm_sms.scts.day", "24"}, {"gsm_sms.sms_text", "Hi"}},
		"single shot":                 {{"gsm_sms.vp.single_shot_sm", "1"}},
		"enhanced seconds":            {{"gsm_sms.vp.validity_period", "30"}},
		"enhanced clock":              {{"gsm_sms.vp.validity_period.minutes", "2"}},
		"deliver":                     {{"gsm_sms.tp-mms", "1"}, {"gsm_sms.scts.year", "31"}, {"gsm_sms.scts.seconds", "56"}},
		"name counted in semi-octets": {{"gsm_sms.tp-oa", "Test"}},
		"data with ports":             {{"gsm_sms.destination_port", "16000"}},
		"status report":               {{"gsm_sms.tp-ra", sms.Alice.Digits}, {"gsm_sms.dis_field.st_error", "2"}, {"gsm_sms.dis.field_st_reason", "6"}},
		"status report with text":     {{"gsm_sms.sms_text", "Hi"}},
		"submit refused":              {{"gsm_sms.tp-fcs", "0xc5"}},
		"delivery refused":            {{"gsm_sms.tp-fcs", "0xd3"}},
		"command":                     {{"gsm_sms.tp.command_type", "2"}, {"gsm_sms.tp.message_number", "7"}},
	}
	for _, v := range sms.Vectors() {
		if v.Name == "enhanced relative" {
			continue // tshark 4.0 does not step over the padding of this form, and loses its place
		}
		add(forward(t, v.TPDU), append(particular[v.Name], reading{"gsm_sms.tp-mti", fmt.Sprint(fixture.Hex(v.Octets)[0] & sms.TypeMask)})...)
	}
	for n := 1; n <= sms.MaxAddressSeptets; n++ {
		name := "Örebro Bank"[:n+1]
		add(forward(t, &sms.Deliver{From: sms.Alphanumeric(name), Time: sms.Noon}), reading{"gsm_sms.tp-oa", name})
	}
	everything := sms.DefaultAlphabet
	for i, text := range []string{everything, "Привет 😀", strings.Repeat("{a}", 100), strings.Repeat("😀я", 50)} {
		parts, err := sms.Split(text, uint8(i))
		if err != nil {
			t.Fatal(err)
		}
		for _, p := range parts {
			want, _ := p.Text()
			add(forward(t, &sms.Deliver{From: sms.Alice, Time: sms.Noon, UserData: p}), reading{"gsm_sms.sms_text", want})
		}
	}
	for size := range 8 { // every number of fill bits
		header := []sms.Element{{ID: 0x80, Value: make([]byte, size+1)}}
		add(forward(t, &sms.Submit{To: sms.Alice, UserData: sms.UserData{Header: header, Payload: []byte("after")}}), reading{"gsm_sms.sms_text", "after"})
	}
	for _, text := range []string{"*100#", "1234567@", everything, strings.Repeat("a", 182), "Баланс: 5 ₽"} {
		coding, b, err := sms.EncodeUSSD(text)
		if err != nil {
			t.Fatal(err)
		}
		add(invoke(59, tlv(0x04, []byte{byte(coding)}), tlv(0x04, b)), reading{"gsm_map.ussd_string", text})
	}

	var fields []string
	for _, r := range slices.Concat(readings...) {
		fields = append(fields, r.field)
	}
	// Without reassembly tshark reads each part by itself, as a phone does that shows them singly.
	options := tshark.Options{Preferences: []string{"gsm_sms.reassemble:FALSE"}}
	frames := tshark.CleanWith(t, tshark.TCAP(t, messages...), options, fields...)
	for i, list := range readings {
		for _, r := range list {
			if got := shown.Replace(frames[i].Field(r.field)); got != r.want {
				t.Errorf("%x: tshark reads %s %q, want %q", messages[i], r.field, got, r.want)
			}
		}
	}
}
