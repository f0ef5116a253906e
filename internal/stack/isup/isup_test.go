package isup_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"coresim/internal/input"
	"coresim/internal/kernel/event"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/isup"
	"coresim/internal/testkit/judge/tshark"
	"coresim/stack/mtp"
)

func octets(t testing.TB, text string) []byte {
	b, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func address(cic isup.CIC) *isup.Message {
	calling := isup.Number{Nature: isup.NatureNational, Plan: isup.PlanE164, Presentation: isup.PresentationRestricted, Screening: isup.NetworkProvided, Digits: "3012"}
	return isup.New(isup.IAM, cic).With(isup.CallingPartyNumber, calling.Bytes()...).With(isup.CalledPartyNumber, isup.International("9991F").Bytes()...).
		With(isup.NatureOfConnection, 0).With(isup.ForwardCallIndicators, 0x20, 1).With(isup.CallingPartysCategory, 10)
}

var messages = []struct {
	variant     mtp.Variant
	message     *isup.Message
	hex, fields string
	tshark      string
}{
	{
		mtp.ITU, address(258).With(isup.TransmissionMedium, 3).
			With(isup.RedirectionInformation, isup.Redirection{Count: 2, Original: isup.ReasonBusy, Reason: isup.ReasonNotReachable}.Bytes()...),
		"0201 01 00 2001 0a 03 02 07 05 8410 99190f 0a04 0317 0321 1302 1362 00",
		"{cic: 258, calledPartyNumber: 9991, callingPartyNumber: {digits: 3012, presentation: 1}, redirectionInformation: {counter: 2, reason: 6}}",
		"isup.cic=258 isup.called=9991F isup.calling=3012 isup.redirection_counter=2 isup.redirection_reason=6 isup.original_redirection_reason=1",
	},
	{
		mtp.ANSI, address(9000).With(isup.UserServiceInformation, 0x80, 0x90, 0xa2),
		"2823 01 00 2001 0a 03 06 0b 03 8090a2 05 8410 99190f 0a04 0317 0321 00", "{cic: 9000, userServiceInformation: 8090a2}",
		"isup.cic=9000 isup.called=9991F isup.calling=3012",
	},
	{mtp.ITU, isup.New(isup.SAM, 1).With(isup.SubsequentNumber, isup.Subsequent("123")...), "0100 02 02 00 03 80 2103", "subsequentNumber: 123", "isup.subsequent_number=123"},
	{
		mtp.ITU, isup.New(isup.REL, 1).With(isup.CauseIndicators, isup.Cause{Location: isup.LocationRemote, Value: isup.CauseCongestion}.Bytes()...).With(isup.CongestionLevel, 2),
		"0100 0c 02 04 02 84aa 270102 00", "{cause: 42, automaticCongestionLevel: 2}", "isup.cause_indicator=42 isup.automatic_congestion_level=2",
	},
	{mtp.ITU, isup.New(isup.RLC, 1), "0100 10 00", "type: RLC", "isup.message_type=16"},
	{mtp.ANSI, isup.New(isup.RLC, 1), "0100 10", "type: RLC", "isup.message_type=16"},
	{
		mtp.ITU, isup.New(isup.CGB, 1).With(isup.SupervisionType, 1).With(isup.RangeAndStatus, isup.Group{First: 1, Range: 8, Marked: []isup.CIC{2, 9}}.Bytes()...),
		"0100 18 01 01 03 08 0201", "{supervisionType: 1, rangeAndStatus: {range: 8, status: '0201'}}", "isup.cgs_message_type=1 isup.range_indicator=9",
	},
	{mtp.ITU, &isup.Message{CIC: 0x1001, Type: 0xe0, Body: []byte{1, 0x38, 1, 0x82, 0}}, "0110 e0 01 380182 00", "{cic: 1, spare: 1, messageCompatibility.releaseCall: true}", ""},
}

func TestMessagesHaveTheirOctetsAndFields(t *testing.T) {
	for _, c := range messages {
		b, err := c.message.Append(nil, c.variant)
		if !bytes.Equal(b, octets(t, c.hex)) {
			t.Errorf("%v is %x, %v; want %s", c.message.Type, b, err, c.hex)
		}
		parsed, err := isup.Parse(b, c.variant)
		want, badPattern := input.ParseYAML(c.fields)
		if err = errors.Join(err, badPattern); err != nil {
			t.Fatal(err)
		}
		if err := tree.Match(want, parsed.Tree(c.variant)); err != nil {
			t.Errorf("%v: %v", c.message.Type, err)
		}
	}
}

func TestTsharkReadsTheSameValues(t *testing.T) {
	for variant, standard := range map[mtp.Variant]string{mtp.ITU: "ITU", mtp.ANSI: "ANSI"} {
		var events []*event.Event
		var wanted [][]string
		var fields []string
		for _, c := range messages {
			if c.variant != variant || c.tshark == "" {
				continue
			}
			label := mtp.Message{OPC: 1, DPC: 2, SI: mtp.ServiceISUP, Data: octets(t, c.hex)}
			events, wanted = append(events, &event.Event{Kind: event.Wire, From: "a", To: "b", Message: label}), append(wanted, strings.Fields(c.tshark))
			for pair := range strings.FieldsSeq(c.tshark) {
				if name, _, _ := strings.Cut(pair, "="); !slices.Contains(fields, name) {
					fields = append(fields, name)
				}
			}
		}
		for i, frame := range tshark.CleanWith(t, tshark.File(t, events...), tshark.Options{Preferences: []string{"mtp3.standard:" + standard}}, fields...) {
			for _, pair := range wanted[i] {
				if name, value, _ := strings.Cut(pair, "="); frame.Field(name) != value {
					t.Errorf("%s: %s is %q, want %s", frame.Info, name, frame.Field(name), value)
				}
			}
		}
	}
}

func TestAFaultIsPlaced(t *testing.T) {
	for text, want := range map[string]string{
		"0100":                   "header at offset 2",
		"0100 06 16":             "backwardCallIndicators at offset 3",
		"0100 09":                "optional part at offset 3",
		"0100 0c 09 00 02 8090":  "cause at offset 3",
		"0100 0c 00 00":          "cause at offset 3",
		"0100 0c 02 00 01 80":    "cause at offset 5",
		"0100 09 01 21 09 04 10": "connectedNumber at offset 6",
		"0100 09 01 21":          "connectedNumber at offset 4",
	} {
		if _, err := isup.Parse(octets(t, text), mtp.ITU); !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%s gives %v, want %s", text, err, want)
		}
	}
}

func TestInstructionsForAnUnknownParameter(t *testing.T) {
	for text, want := range map[string]string{
		"": "1 true", "f582": "1 true", "f490": "1 false", "f494": "1 true", "f48c": "2 true", "f49a": "3 false",
		"f480": "3 false", "f4a0": "2 false", "f4c4": "1 true", "f50280 f488": "2 false",
	} {
		if got := fmt.Sprint(isup.New(isup.ANM, 1).With(isup.ParameterCompatibility, octets(t, text)...).ParameterInstruction(0xf4)); got != want {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}

func TestListsOfCircuits(t *testing.T) {
	if got, err := isup.ParseCircuits[isup.CIC]("7, 1-3,2", mtp.ITU); !slices.Equal(got, []isup.CIC{1, 2, 3, 7}) {
		t.Error(got, err)
	}
	for _, bad := range []string{"", "3-1", "-1", "1-", "4096", "1,,2", "x", "1--2"} {
		if got, err := isup.ParseCircuits[isup.CIC](bad, mtp.ITU); err == nil {
			t.Errorf("%q gives %v", bad, got)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range messages {
		f.Add(octets(f, c.hex), c.variant == mtp.ANSI)
	}
	f.Fuzz(func(t *testing.T, b []byte, ansi bool) {
		v := map[bool]mtp.Variant{false: mtp.ITU, true: mtp.ANSI}[ansi]
		m, err := isup.Parse(b, v)
		if m == nil {
			return
		}
		shown := m.Tree(v).String() + m.Gist()
		again, tooLong := m.Append(nil, v)
		if err != nil || tooLong != nil {
			return
		}
		if m, err = isup.Parse(again, v); err != nil || m.Tree(v).String()+m.Gist() != shown {
			t.Errorf("%x comes back as %x: %v", b, again, err)
		}
	})
}
