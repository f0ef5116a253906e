//go:build unix

package main

import (
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"coresim/internal/drive/server/api"
	"coresim/internal/testkit/judge/tshark"
	"coresim/topology"
)

// edited is a serve whose network file a test changes.
type edited struct {
	*served
	file, text string
}

func serveEdited(t *testing.T, text string, args ...string) *edited {
	t.Helper()
	file := tempFile(t, "network.yaml", text)
	return &edited{startServe(t, append([]string{"-t", file}, args...)...), file, text}
}

func (e *edited) write(oldAndNew ...string) (text string) {
	e.t.Helper()
	text = e.text
	for i := 0; i < len(oldAndNew); i += 2 {
		if !strings.Contains(text, oldAndNew[i]) {
			e.t.Fatalf("the file has no %q", oldAndNew[i])
		}
		text = strings.Replace(text, oldAndNew[i], oldAndNew[i+1], 1)
	}
	if err := os.WriteFile(e.file, []byte(text), 0o600); err != nil {
		e.t.Fatal(err)
	}
	return text
}

// reload edits the file, and checks the result.
func (e *edited) reload(want string, oldAndNew ...string) {
	e.t.Helper()
	e.text = e.write(oldAndNew...)
	result, err := api.Run(e.t.Context(), e.API, "", "reload")
	if got := strings.NewReplacer(`{"applied":`, "", `"needs_restart":[]}`, "", `"`, "").Replace(string(result.Value)); err != nil || strings.TrimSuffix(got, ",") != want {
		e.t.Fatalf("reload gave %s, %v; want %s", got, err, want)
	}
}

func (e *edited) refuses(want string, oldAndNew ...string) {
	e.t.Helper()
	e.write(oldAndNew...)
	if _, err := api.Run(e.t.Context(), e.API, "", "reload"); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "nothing was reloaded") {
		e.t.Fatalf("reload gave %v, want %s", err, want)
	}
}

func (e *edited) shows(pathsAndValues ...string) {
	e.t.Helper()
	for i := 0; i < len(pathsAndValues); i += 2 {
		if got := e.do("show " + pathsAndValues[i]); !strings.Contains(got, pathsAndValues[i+1]) {
			e.t.Errorf("%s is %s, want %s", pathsAndValues[i], got, pathsAndValues[i+1])
		}
	}
}

func (e *edited) fails(line, want string) {
	e.t.Helper()
	if result, err := api.Run(e.t.Context(), e.API, "", line); err != nil || string(result.Result) != want {
		e.t.Errorf("%s: %+v, %v; want %s", line, result, err, want)
	}
}

const (
	bobsEntry = `  - {name: bob,   imsi: "001010000000002", msisdn: "99910100002"}` + "\n"
	firstNode = "nodes:\n"
)

func TestReloadOfSubscribers(t *testing.T) {
	t.Parallel()
	state := filepath.Join(t.TempDir(), "state.db")
	e := serveEdited(t, topology.BuiltinText(), "--state", state)
	for _, line := range []string{
		"attach alice a1", "attach bob a1", "attach carol b1", "attach crowd-40 a1", "call carol crowd-40", "set alice barring=allIC-CallsBarred access_restriction=utran",
		"provision dave imsi=001010000000009 msisdn=4930123", "set eir1 black=35",
	} {
		e.do(line)
	}
	sqn := e.do("show hlr1.bob.sqn")
	e.reload("[]")
	e.reload("[nodes.eir1.grey added,1 subscriber added,11 subscribers removed,1 subscriber changed]",
		`pc: 102,`, `pc: 102, grey: ["36"],`, "privacy: [universal]", "barring: allOG-CallsBarred",
		bobsEntry, `  - {name: erin, imsi: "001010000000005", msisdn: "99910100005"}`+"\n",
		`{name: crowd, imsi: "001010001000000", msisdn: "999102000000", count: 1000000}`,
		`{name: crowd, imsi: "001010001000000", msisdn: "999102000000", count: 999990}`)
	e.shows("vlr1.alice", "allOG-CallsBarred", "hlr1.alice.access_restriction", "utran", "vlr1.subscribers", "2", "carol", "crowd-40")
	e.fails("attach 001010000000002 a1", "unknownSubscriber")
	e.do("attach erin b1")
	e.do("attach dave b1")
	e.do("sms erin dave hello")

	// A range that is cut anew keeps its records and calls, and one who comes back goes on with its sequence.
	e.reload("[1 subscriber added,30 subscribers removed,999960 subscribers changed]", "subscribers:\n", "subscribers:\n"+bobsEntry,
		`imsi: "001010001000000", msisdn: "999102000000", count: 999990`, `imsi: "001010001000030", msisdn: "999102000030", count: 999960`)
	e.shows("hlr1.crowd-10.vlr", "vlr1", "hlr1.bob.sqn", sqn)
	e.do("hangup crowd-10")
	e.do("attach bob a1")
	e.reload("[profile changed,999964 subscribers changed]", "ki:  465b", "ki:  565b")
	e.shows("vlr1.bob", "null", "vlr2.dave.attached", "true")
	e.do("attach bob a1")

	e.refuses("a command has given the number 4930123 to dave", `"99910100005"`, `"4930123"`)
	e.refuses(`network.yaml:`, "roaming: false", "roming: false")
	e.reload("[],needs_restart:[nodes.hlr1.pc,nodes.smsc2]}", "pc: 101", "pc: 103", "\ncells:", `  smsc2: {type: smsc, plmn: home, pc: 162, gt: "99910000062"}`+"\ncells:")
	e.shows("hlr1.pc", "101")
	before := e.do("show hlr1.alice")
	e.stop()

	e.served = startServe(t, "-t", e.file, "--state", state)
	e.shows("hlr1.pc", "103", "hlr1.dave.vlr", "vlr2", "hlr1.bob.vlr", "vlr1", "hlr1.alice", before)
	e.do("set bob imei=35000000000000")
	e.fails("attach bob b1", "illegalEquipment")
	if e.stop(); strings.Contains(e.log.String(), "no effect") {
		t.Errorf("the state file lags behind the reloads:\n%s", &e.log)
	}
}

func TestReloadOfNodesAndCells(t *testing.T) {
	t.Parallel()
	e := serveEdited(t, topology.BuiltinText())
	for _, line := range []string{"attach alice a1", "attach bob a2", "attach carol c1", "set hlr1 vectors=2"} {
		e.do(line)
	}
	e.reload("[nodes.vlr4 added,nodes.msc4 added,nodes.fake added,nodes.hlr1.capacity added,routes added,cells.a1.capacity added,"+
		"cells.a2.msc changed,cells.d1 added,cells.c1 removed],needs_restart:[plmns.abroad.ndc,nodes.smsc1]}",
		firstNode, firstNode+`  vlr4: {type: vlr, plmn: home, pc: 171, gt: "99910000071"}
  msc4: {type: msc, plmn: home, pc: 172, gt: "99910000072", vlr: vlr4, smlc: smlc1}
  fake: {type: scripted, plmn: home, pc: 173, gt: "99910000073", ssn: 6, rules: [{on: sendIMSI, error: dataMissing}]}
`, "pc: 101,", "pc: 101, capacity: 500,", "  smsc1:", "  #", `ndc: "20"`, `ndc: "21"`,
		"\ncells:", "routes: [{prefix: \"4\", to: fake}]\ncells:", "a1: {", "a1: {capacity: 0, ", "a2: {msc: msc1", "a2: {msc: msc4",
		"c1: {msc: msc3", "d1: {msc: msc4")
	e.shows("hlr1.bob.vlr", "vlr4", "hlr1.alice.vlr", "vlr1", "carol.state", "off", "hlr1", "500", "routes", "fake")
	e.fails("call alice bob", "noRadioResourceAvailable")
	e.do("move alice d1")
	e.do("locate alice client=psap")
	e.do("sms alice bob hello")
	e.fails("send vlr1 fake sendIMSI 99910100001", "dataMissing")
	e.reload("[nodes.fake.rules changed],needs_restart:[plmns.abroad.ndc,nodes.smsc1]}", "dataMissing", "unknownSubscriber")
	e.fails("send vlr1 fake sendIMSI 99910100001", "unknownSubscriber")
	e.refuses("a restart is needed for", "hlr1: ", "hlr7: ")
	e.stop()
}

func TestReloadOfLinks(t *testing.T) {
	t.Parallel()
	const (
		listen = `links:
  east: {listen: "tcp://127.0.0.1:0"}
`
		farEIR = `  eir2: {type: eir, plmn: abroad, pc: 900, gt: "99020000900", via: west, unknown: black}` + "\n"
	)
	pcap := filepath.Join(t.TempDir(), "lab.pcap")
	e := serveEdited(t, strings.NewReplacer(firstNode, listen+firstNode, "pc: 101,", "pc: 101, via: east,").Replace(topology.BuiltinText()), "--pcap", pcap)
	east := serveEdited(t, strings.Replace(e.text, "tcp://127.0.0.1:0", e.Links["east"], 1), "--only", "hlr1")
	east.await("links.east.state", "up")
	e.await("links.east.state", "up")
	e.do("attach alice a1")

	busy, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	west := []string{listen, listen + `  west: {listen: "tcp://` + busy.Addr().String() + `"}` + "\n", firstNode, firstNode + farEIR}
	e.refuses("link west", west...)
	_ = busy.Close() // or the reload fails
	e.reload("[links.west added,nodes.eir2 added]", west...)
	far := startServe(t, "-t", e.file, "--only", "eir2")
	far.await("links.west.state", "up")
	e.await("links.west.state", "up")
	e.fails("attach bob x1", "illegalEquipment")

	// The signal does the same, and lets go of a capture that has been moved.
	if err := os.Rename(pcap, pcap+".1"); err != nil {
		t.Fatal(err)
	}
	e.text = e.write(west[1], west[0], farEIR, "", "pc: 102,", "pc: 102, capacity: 77,")
	east.write("privacy: [universal]", "barring: allOG-CallsBarred")
	for _, s := range []*edited{e, east} {
		if err := s.process.Process.Signal(syscall.SIGHUP); err != nil {
			t.Fatal(err)
		}
	}
	e.await("eir1.capacity", "77")
	far.await("links.west.state", "down")
	e.await("vlr1.alice.barring.count", "1")
	e.shows("vlr1.alice.barring.0", "allOG-CallsBarred")
	e.do("attach bob x1")
	if e.stop(); !strings.Contains(e.log.String(), "links.west removed") || strings.Count(e.log.String(), `"the link is up","at":"east"`) != 1 {
		t.Errorf("west should have gone, and east stayed:\n%s", &e.log)
	}
	for _, file := range []string{pcap, pcap + ".1"} {
		if frames := tshark.Clean(t, file, "m3ua.message_class"); len(frames) < 6 {
			t.Errorf("%s has %d frames", file, len(frames))
		}
	}
}

func TestANewAddressOfAnHLRChangesNoSubscriber(t *testing.T) {
	t.Parallel()
	e := serveEdited(t, strings.NewReplacer(firstNode, "links: {east: {listen: \"tcp://127.0.0.1:0\"}}\n"+firstNode, "pc: 101,", "pc: 101, via: east,").Replace(topology.BuiltinText()))
	e.reload("[nodes.hlr1.pc changed]", "pc: 101,", "pc: 103,")
	if result, _ := api.Run(t.Context(), e.API, "", "attach alice a1"); !strings.Contains(result.Detail, "hlr1 (point code 103) is unavailable") {
		t.Errorf("an attach gave %+v", result)
	}
}

func TestReloadOfSMPPAccounts(t *testing.T) {
	t.Parallel()
	e := serveEdited(t, strings.Replace(topology.BuiltinText(), "pc: 161,",
		`pc: 161, smpp: {listen: "tcp://127.0.0.1:0", accounts: {first: {password: one, numbers: ["1234"]}}},`, 1))
	e.do("attach alice a1")
	e.do("sms alice 1234 waiting")
	e.reload("[nodes.smsc1.smpp changed],needs_restart:[nodes.smsc1.smpp.listen]}", "first:", "second:", "127.0.0.1:0", "127.0.0.1:1")
	e.do("sms alice 1234 hello")
	e.shows("smsc1", "second")
	e.refuses("smsc2: cannot listen", "\ncells:",
		`  smsc2: {type: smsc, plmn: home, pc: 162, gt: "99910000062", smpp: {listen: "`+e.Servers["smsc1"]+`", accounts: {third: {password: x}}}}`+"\ncells:")
	if e.stop(); strings.Contains(e.log.String(), "panic") {
		t.Error(&e.log)
	}
}
