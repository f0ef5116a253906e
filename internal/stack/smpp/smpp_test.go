package smpp_test

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"coresim/internal/stack/smpp"
	"coresim/stack/sms"
)

// pdu returns octets from hex, after their length.
func pdu(text string) []byte {
	b, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		panic(err)
	}
	return append(binary.BigEndian.AppendUint32(nil, uint32(4+len(b))), b...)
}

const (
	bind = "00000009 00000000 00000001 6100 73656372657400 00 34 00 00 00" // "a", with the password "secret"
	// submit is a submit_sm from 12 to +34 up to its sm_length.
	submit = "00000004 00000000 00000007 00 00 01 313200 01 01 333400 00 00 00 00 00 01 00 00 00"
)

func TestPDUsAreLaidOutAsTheStandardHasThem(t *testing.T) {
	for text, want := range map[string]*smpp.PDU{
		bind: {Command: smpp.BindTransceiver, Sequence: 1, SystemID: "a", Password: "secret", Version: 0x34},
		submit + "02 6869 0204 0002 0102": {
			Command: smpp.SubmitSM, Sequence: 7, Source: smpp.Address{NPI: 1, Digits: "12"}, Destination: smpp.Address{TON: 1, NPI: 1, Digits: "34"},
			Registered: smpp.ReceiptAlways, Message: []byte("hi"), Options: []smpp.Option{smpp.IntOption(smpp.TagUserReference, 0x102)},
		},
		"80000004 00000058 00000007":               {Command: smpp.SubmitSM.Response(), Status: smpp.Throttled, Sequence: 7},
		"80000003 00000000 00000002 3900 00 01 00": {Command: smpp.QuerySM.Response(), Sequence: 2, MessageID: "9", State: smpp.Enroute},
		"80000000 00000003 00000005":               {Command: smpp.GenericNack, Status: smpp.InvalidCommand, Sequence: 5},
	} {
		got, fault := smpp.Decode(pdu(text))
		if diff := cmp.Diff(want, got); fault != nil || diff != "" || !bytes.Equal(want.Encode(), pdu(text)) {
			t.Errorf("%s: %v, encoded as %x\n%s", text, fault, want.Encode(), diff)
		}
	}
}

func TestAMalformedPDUHasTheStatusOfItsFault(t *testing.T) {
	for text, want := range map[string]smpp.Status{
		"00000004 0000":                                              smpp.InvalidCommandLength,
		"00000077 00000000 00000001":                                 smpp.InvalidCommand,
		"80000102 00000000 00000001":                                 smpp.InvalidCommand,
		"00000004 00000000 00000001":                                 smpp.InvalidCommandLength,
		"00000004 00000000 00000001 61616161616100":                  smpp.InvalidServiceType,
		"00000009 00000000 00000001 6100 73656372657473656372657400": smpp.InvalidPassword,
		submit + "05 6869":                                           smpp.InvalidMessageLength,
		submit + "ff" + strings.Repeat("61", 255):                    smpp.InvalidMessageLength,
		submit + "00 0424":                                           smpp.InvalidOptionStream,
		submit + "00 0424 0009 61":                                   smpp.InvalidOptionStream,
		submit + "00 020c 0001 61":                                   smpp.InvalidOptionLength,
	} {
		if _, fault := smpp.Decode(pdu(text)); fault == nil || fault.Status != want {
			t.Errorf("%s: got %+v, want %v", text, fault, want)
		}
	}
}

func TestNoReadingShowsAPassword(t *testing.T) {
	whole := pdu(bind)
	for end := range len(whole) + 1 {
		for _, b := range [][]byte{whole[:end], pdu(hex.EncodeToString(whole[min(4, end):end]))} {
			r := smpp.Protocol.Read(b)
			if shown := r.Fields.String() + r.Gist; strings.Contains(shown, "sec") || strings.Contains(shown, "736563") {
				t.Errorf("%x is shown as %s", b, shown)
			}
		}
	}
}

func TestTimes(t *testing.T) {
	now := time.Date(2030, 1, 1, 12, 0, 0, 0, time.UTC)
	for text, want := range map[smpp.Time]string{
		"300102030405608+": "2030-01-02T01:04:05.6Z", "990102030405014-": "2099-01-02T06:34:05Z", "020610233429000R": "2032-07-12T11:34:29Z",
		"301302030405000+": "", "300102030405049+": "", "300102030405": "", "30010203040500xR": "",
	} {
		if at, ok := text.At(now); ok != (want != "") || ok && at.UTC().Format(time.RFC3339Nano) != want {
			t.Errorf("%s is %v (%v), want %q", text, at, ok, want)
		}
	}
	if got := smpp.Absolute(now.In(time.FixedZone("", -3*3600-1800))); got != "300101083000014-" {
		t.Errorf("got %s", got)
	}
}

func TestUserDataBecomesShortMessages(t *testing.T) {
	payload := func(b []byte) []smpp.Option { return []smpp.Option{{Tag: smpp.TagPayload, Value: b}} }
	sar := []smpp.Option{smpp.IntOption(smpp.TagSARReference, 7), smpp.IntOption(smpp.TagSARTotal, 2), smpp.IntOption(smpp.TagSARNumber, 1)}
	letters := func(n int) []byte { return bytes.Repeat([]byte("a"), n) }
	for name, c := range map[string]struct {
		pdu    smpp.PDU
		status smpp.Status
		coding sms.Coding
		sizes  []int
		text   string
	}{
		"default":           {pdu: smpp.PDU{Message: []byte{0, 0x1b, 0x65}}, sizes: []int{3}, text: "@€"},
		"ASCII":             {pdu: smpp.PDU{Coding: 1, Message: []byte("@_\n")}, sizes: []int{3}, text: "@_\n"},
		"GSM called ASCII":  {pdu: smpp.PDU{Coding: 1, Message: []byte{0, 0x1b, 0x65}}, sizes: []int{3}, text: "@€"},
		"Latin-1":           {pdu: smpp.PDU{Coding: 3, Message: []byte("@\xe9")}, sizes: []int{2}, text: "@é"},
		"Latin-1 beyond":    {pdu: smpp.PDU{Coding: 3, Message: []byte("\xea")}, coding: sms.CodingUCS2, sizes: []int{2}, text: "ê"},
		"Cyrillic":          {pdu: smpp.PDU{Coding: 6, Message: []byte{0xb4}}, coding: sms.CodingUCS2, sizes: []int{2}, text: "Д"},
		"flash":             {pdu: smpp.PDU{Coding: 0xf0, Message: letters(1)}, coding: 0xf0, sizes: []int{1}, text: "a"},
		"octets":            {pdu: smpp.PDU{Coding: 2, Message: letters(141)}, coding: sms.CodingBinary, sizes: []int{134, 7}},
		"an escape":         {pdu: smpp.PDU{Options: payload(append(letters(152), "\x1b\x65aaaaaaaaaa"...))}, sizes: []int{152, 12}},
		"a surrogate":       {pdu: smpp.PDU{Coding: 8, Message: append(letters(132), 0xd8, 0x3c, 0xdf, 0x55, 0, 1, 0, 1, 0, 1)}, coding: 8, sizes: []int{132, 10}},
		"ports on each":     {pdu: smpp.PDU{Class: smpp.HasHeader, Coding: 4, Message: append([]byte{6, 5, 4, 1, 2, 3, 4}, letters(134)...)}, coding: 4, sizes: []int{128, 6}},
		"sar":               {pdu: smpp.PDU{Message: letters(153), Options: sar}, sizes: []int{153}},
		"sar, too long":     {pdu: smpp.PDU{Message: letters(154), Options: sar}, status: smpp.InvalidMessageLength},
		"sar and a header":  {pdu: smpp.PDU{Class: smpp.HasHeader, Message: []byte{0}, Options: sar}, status: smpp.OptionNotAllowed},
		"a broken header":   {pdu: smpp.PDU{Class: smpp.HasHeader, Message: []byte{3, 0, 3, 1}}, status: smpp.InvalidClass},
		"both kinds":        {pdu: smpp.PDU{Message: letters(1), Options: payload(letters(1))}, status: smpp.OptionNotAllowed},
		"half a character":  {pdu: smpp.PDU{Coding: 8, Message: letters(3)}, status: smpp.InvalidMessageLength},
		"too many parts":    {pdu: smpp.PDU{Options: payload(letters(255*153 + 1))}, status: smpp.InvalidMessageLength},
		"a Japanese coding": {pdu: smpp.PDU{Coding: 5}, status: smpp.SubmitFailed},
	} {
		parts, status := c.pdu.Parts(1)
		var sizes []int
		for _, part := range parts {
			if text, _ := part.Text(); part.Coding != c.coding || c.text != "" && text != c.text {
				t.Errorf("%s: %q in %v", name, text, part.Coding)
			}
			sizes = append(sizes, len(part.Payload))
		}
		if status != c.status || !cmp.Equal(sizes, c.sizes) {
			t.Errorf("%s: %v and parts of %v", name, status, sizes)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, text := range []string{bind, submit + "02 6869 0204 0002 0102", submit + "00 0424 0002 6869 020c 0002 0001 020e 0001 02 020f 0001 01"} {
		f.Add(pdu(text)[4:])
	}
	f.Fuzz(func(t *testing.T, b []byte) {
		smpp.Protocol.Read(b)
		b = pdu(hex.EncodeToString(b))
		smpp.Protocol.Read(b)
		p, fault := smpp.Decode(b)
		if fault != nil {
			return
		}
		parts, _ := p.Parts(1)
		for _, part := range parts {
			if _, err := sms.Encode(&sms.Deliver{UserData: part}); err != nil {
				t.Errorf("a part is accepted and cannot be sent: %v", err)
			}
		}
	})
}
