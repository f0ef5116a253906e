package dissect

import (
	"bytes"
	"os"
	"strconv"
	"strings"
	"testing"

	"coresim/internal/testkit/judge"
	"coresim/internal/testkit/judge/tshark"
	"coresim/stack/mtp"
)

func TestALiveCallHasTheValuesThatTsharkShows(t *testing.T) {
	ours := map[string][]string{
		"isup.cic": {"cic"}, "isup.called": {"calledPartyNumber.signals"}, "isup.calling": {"callingPartyNumber.digits"},
		"isup.location_number": {"locationNumber.digits"}, "isup.calling_partys_category": {"callingPartysCategory"},
		"isup.transmission_medium_requirement": {"transmissionMediumRequirement"}, "isup.cause_indicator": {"cause.value"},
		"isup.called_party_nature_of_address_indicator":  {"calledPartyNumber.nature"},
		"isup.calling_party_nature_of_address_indicator": {"callingPartyNumber.nature", "locationNumber.nature"},
		"isup.address_presentation_restricted_indicator": {"callingPartyNumber.presentation", "locationNumber.presentation"},
		"isup.screening_indicator":                       {"callingPartyNumber.screening", "locationNumber.screening"},
		"isup.forw_call_preferences_indicator":           {"forwardCallIndicators.isupPreference"},
		"isup.called_partys_status_indicator":            {"backwardCallIndicators.calledStatus"},
		"isup.propagation_delay_counter":                 {"propagationDelayCounter"},
		"isup.upgraded_parameter":                        {"parameterCompatibility.0.parameter"},
		"q931.cause_location":                            {"cause.location"},
	}
	fields := []string{"isup.message_type"}
	for field := range ours {
		fields = append(fields, field)
	}
	path := judge.Shared(t, "corpus", "pcap", "isup.cap")
	frames := tshark.Read(t, path, tshark.Options{Preferences: []string{"m3ua.version:Internet Draft version 6"}}, fields...)
	file, err := os.ReadFile(path)
	if err != nil || len(frames) != 6 {
		t.Fatal(len(frames), err)
	}
	source, err := Open(bytes.NewReader(file), Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, frame := range frames {
		m, err := source.Next()
		if err != nil || m.Err != nil || strconv.Itoa(int(m.ISUP.Type)) != frame.Field("isup.message_type") || m.MSISDN != "3933399708" {
			t.Fatalf("frame %d is %v, %v", frame.Number, m, err)
		}
		for field, paths := range ours {
			var got []string
			for _, path := range paths {
				if n := m.Tree().Lookup("isup." + path); n != nil {
					got = append(got, n.Text)
				}
			}
			want := frame.Field(field)
			if n, err := strconv.ParseInt(want, 0, 32); err == nil && strings.HasPrefix(want, "0x") {
				want = strconv.Itoa(int(n))
			}
			if strings.Join(got, ",") != want {
				t.Errorf("frame %d has %v for %s, and tshark %s", frame.Number, got, field, want)
			}
		}
	}
}

func TestAnEditToTheFieldsOfISUPIsNotLostInSilence(t *testing.T) {
	n := NewStream(mtp.ITU).Feed(mtp.Message{SI: mtp.ServiceISUP, Data: []byte{1, 0, 0x10, 0}}).Tree()
	for edits, cic := range []string{"1", "2"} {
		n.Lookup("isup.cic").Text = cic
		if _, warnings, err := Encode(n); err != nil || len(warnings) != edits {
			t.Errorf("with circuit %s: %q, %v", cic, warnings, err)
		}
	}
}
