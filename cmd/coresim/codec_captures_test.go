package main

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"coresim/internal/inspect/capture"
	"coresim/internal/kernel/tree"
	"coresim/internal/testkit/judge"
	"coresim/internal/testkit/judge/tshark"
)

// frameOperations is what the MAP components of one frame say, in order.
type frameOperations struct{ InvokeIDs, Codes, IMSIs []string }

func (f *frameOperations) add(components []*tree.Node) {
	for _, c := range components {
		f.InvokeIDs = append(f.InvokeIDs, c.Get("invokeID").Text)
		for _, name := range []string{"opcode", "errorCode"} {
			if code := c.Get(name); code != nil {
				f.Codes = append(f.Codes, code.Text)
			}
		}
		c.Walk(func(n *tree.Node) {
			if n.Name == "imsi" {
				f.IMSIs = append(f.IMSIs, n.Text)
			}
		})
	}
}

// operationsByFrame also returns the frames whose application context is none of MAP's.
func operationsByFrame(t *testing.T, printed string) (frames map[int]frameOperations, foreign []int) {
	frames = map[int]frameOperations{}
	for _, n := range printedTrees(t, printed) {
		number, _ := strconv.Atoi(n.Lookup("frame.number").Text)
		// One IAM of 3G-2G-HO.pcap was cut short when it was captured, as tshark says too.
		const cutShort = "isup: callingPartyNumber at offset 33: it has 7 octets, and only 5 are left"
		if n.Get("error") != nil && n.Get("error").Text != cutShort {
			t.Errorf("frame %d: %s", number, n.Get("error").Text)
		}
		components := append(componentsOf(n.Get("tcap")), componentsOf(n.Lookup("reassembled.tcap"))...)
		if context := n.Lookup("dialogue.context"); context != nil && !strings.Contains(context.Text, "Context-v") {
			foreign = append(foreign, number)
		} else if components != nil && !strings.HasPrefix(n.Get("summary").Text, "CAP ") {
			f := frames[number]
			f.add(components)
			frames[number] = f
		}
	}
	return frames, foreign
}

func TestCapturesAgreeWithTshark(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		file, variant, standard string
		hasMAP                  bool
	}{
		{"gsm_map_with_ussd_string.pcap", "itu", "ITU", true},
		{"tcapmap_pcapr.pcap", "itu", "ITU", true},
		{"centile_m3ua.cap", "itu", "ITU", false},
		{"3G-2G-HO.pcap", "china", "Chinese ITU", true},
		{"SRI_Invalid_MSISDN11.pcap", "ansi", "ANSI", true},
		{"isup.cap", "itu", "ITU", false},
	} {
		t.Run(c.file, func(t *testing.T) {
			path := judge.Shared(t, "corpus", "pcap", c.file)
			printed, err := pipeThrough(t, "", "decode", "--json", path)
			if err != nil {
				t.Fatal(err)
			}
			got, foreign := operationsByFrame(t, printed)
			want := map[int]frameOperations{}
			opts := tshark.Options{Filter: "gsm_old.invokeID", Preferences: []string{"mtp3.standard:" + c.standard}}
			for _, f := range tshark.Read(t, path, opts, "gsm_old.invokeID", "gsm_old.localValue", "e212.imsi") {
				if slices.Contains(foreign, f.Number) && f.Complaints != nil {
					continue // tshark goes by the subsystem number, tries MAP and fails
				}
				// tshark also finds IMSIs in addresses and references, so ours need only be among them.
				unseen := func(imsi string) bool { return !slices.Contains(f.Fields["e212.imsi"], imsi) }
				imsis := slices.DeleteFunc(slices.Clone(got[f.Number].IMSIs), unseen)
				want[f.Number] = frameOperations{f.Fields["gsm_old.invokeID"], f.Fields["gsm_old.localValue"], imsis}
			}
			if diff := cmp.Diff(want, got); diff != "" || (len(got) > 0) != c.hasMAP {
				t.Errorf("%d frames with MAP; -tshark +ours:\n%s", len(got), diff)
			}
			t.Log(len(got), "frames with MAP")

			again, err := pipeThrough(t, printed, "encode", "-")
			if diff := cmp.Diff(capturedHex(t, path), again); err != nil || diff != "" {
				t.Error(err, diff)
			}
			if c.variant != "itu" {
				if _, err := pipeThrough(t, "", "decode", "--variant", "itu", path); !strings.HasSuffix(fmt.Sprint(err), "try --variant "+c.variant) {
					t.Errorf("read as ITU: %v", err)
				}
			}
		})
	}
}

// capturedHex returns the messages of a capture, one a line.
func capturedHex(t *testing.T, path string) string {
	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	r, err := capture.NewReader(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	var lines strings.Builder
	for p, err := r.Next(); err == nil; p, err = r.Next() {
		fmt.Fprintf(&lines, "%x\n", p.Bytes)
	}
	return lines.String()
}
