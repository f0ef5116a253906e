//go:build unix

package main

import (
	"bytes"
	"io"
	"net"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"coresim/internal/stack/gsup"
	"coresim/internal/testkit/judge"
	"coresim/topology"
)

// gsupNetwork returns a file of the built-in network with a node of type gsup, which has some more keys.
func gsupNetwork(t *testing.T, keys string) string {
	network := parseYAML(t, topology.BuiltinText())
	merge(network, parseYAML(t, `nodes: {osmo: {type: gsup, plmn: home, pc: 171, gt: "99910000071", `+keys+`}}`))
	return tempFile(t, "lab.yaml", string(network.AppendJSON(nil)))
}

func TestGSUPRecordsSurviveAKill(t *testing.T) {
	t.Parallel()
	args := []string{"-t", gsupNetwork(t, "listen: 0"), "--state", filepath.Join(t.TempDir(), "lab.db")}
	s := startServe(t, args...)
	for _, line := range []string{"attach alice", "attach bob", "purge bob", "ussd alice **67*+99910100002#"} {
		s.do("gsup east " + line)
	}
	s.kill()

	s = startServe(t, args...)
	s.await("osmo.subscribers", "1")
	if screen := s.do("gsup east ussd alice *#67#"); !strings.Contains(screen, "99910100002") {
		t.Errorf("the forwarding is shown as %q", screen)
	}
	conn, err := net.Dial("tcp", strings.TrimPrefix(s.Servers["osmo"], "tcp://"))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close() //nolint:errcheck // the test is over
	_ = conn.SetDeadline(time.Now().Add(time.Minute))
	_, _ = conn.Write(append(gsup.Identity("east"), gsup.Ping.Encode()...))
	want := append(gsup.IDGet.Encode(), gsup.Pong.Encode()...)
	got := make([]byte, len(want))
	if _, err := io.ReadFull(conn, got); err != nil || !bytes.Equal(got, want) {
		t.Fatalf("got %x, %v", got, err)
	}
	s.do(`after 1ms sms smsc1 alice hello`)
	if _, err := io.ReadFull(conn, got); err != nil || gsup.Type(got[4]) != gsup.MTForwardSM {
		t.Errorf("got %x, %v", got, err)
	}
}

func TestDecodeShowsGSUPWithoutItsKeys(t *testing.T) {
	t.Parallel()
	const vector = "0033ee050a010800010100000000f103222010943b2d51bed648d8212b3ba5a06665862104ab287e2522084ce2805f55d77c000a0101"
	capture := judge.Shared(t, "peers", "osmocom-stack.pcap")
	out := program(t, 0, "sres: ab287e25", "decode", vector) + program(t, 0, `"kc": "(hidden)"`, "decode", "--json", vector) +
		program(t, 2, "must have 54", "decode", "--layer", "gsup", vector[:96]) + program(t, 0, "Your extension is 99910100001", "decode", capture)
	if strings.Contains(out, "4ce2805f") || strings.Contains(out, "4c e2 80") {
		t.Errorf("the key is in:\n%s", out)
	}
}
