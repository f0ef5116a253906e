package main

import (
	"path/filepath"
	"strings"
	"testing"

	"coresim/internal/testkit/judge"
)

func TestMessagesAsTheFieldHasThem(t *testing.T) {
	t.Parallel()
	for call, want := range map[string]string{
		"ansi.pcap":                             "global title 999100000900 (translation type 10, SSN 8)",
		"trailing-octets.pcap --strict":         "trailing: " + strings.Repeat("00", 18) + "  # after the end of the message",
		"ussd-bare-imsi.pcap --brief":           "IMSI 001010000000001",
		"mtp2.hex --brief":                      "begin: sendRoutingInfoForSM",
		"one-lane.pcap --brief":                 "4096/16 -> 8192/32",
		"turkish-mt-forward-sm.hex --opcode 44": "text: İzmir",
	} {
		args := strings.Fields(call)
		args[0] = filepath.Join("testdata", "captures", args[0])
		if got, err := pipeThrough(t, "", append([]string{"decode"}, args...)...); err != nil || !strings.Contains(got, want) {
			t.Errorf("%s: want %q, and got %v after\n%s", call, want, err, got)
		}
	}
}

func TestAddressesInDoubtAreAFailure(t *testing.T) {
	t.Parallel()
	const either = "0900 03 0a 11 07 8a0600 99100010 07 8a0700 99200010 01ff"
	if _, err := pipeThrough(t, either, "decode", "-"); err == nil || !strings.Contains(err.Error(), "the variant is in doubt") {
		t.Errorf("got %v", err)
	}
	if _, err := pipeThrough(t, either, "decode", "--variant", "itu", "-"); err != nil {
		t.Error(err)
	}
}

func TestAJapaneseCaptureIsFoundOut(t *testing.T) {
	t.Parallel()
	got, err := pipeThrough(t, "", "decode", "--brief", judge.Shared(t, "corpus", "pcap", "japan_tcap_over_m2pa.pcap"))
	if err != nil || !strings.Contains(got, "3003 -> 2730  SSA: SSN 5 at point code 3003") {
		t.Errorf("%v after\n%s", err, got)
	}
}
