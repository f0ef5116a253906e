package topology

import (
	"strings"
	"testing"
)

func withSMPP(keys string) (*Network, error) {
	return Parse("lab.yaml", []byte(`
plmns: {home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}}
nodes: {smsc1: {type: smsc, pc: 1, gt: "99910000061", smpp: {`+keys+`}}}`))
}

func TestSMPPListensOnLoopbackUnlessAHostIsNamed(t *testing.T) {
	for listen, want := range map[string]string{
		``: "tcp://127.0.0.1:2775", `listen: 2776,`: "tcp://127.0.0.1:2776", `listen: "tcp://:2776",`: "tcp://127.0.0.1:2776",
		`listen: "tcp://0.0.0.0",`: "tcp://0.0.0.0:2775", `listen: "[::1]:0",`: "tcp://[::1]:0",
	} {
		n, err := withSMPP(listen + " accounts: {a: {password: x}}")
		if err != nil {
			t.Fatal(err)
		}
		equal(t, listen, n.Node("smsc1").Centre.SMPP.Address.String(), want)
		if _, err := n.ChangeNode(n.Node("smsc1"), "smpp={accounts: {b: {password: x}}}"); err == nil {
			t.Error("set can change the server")
		}
	}
}

func TestAWrongAccountIsRefusedWithoutItsPassword(t *testing.T) {
	for keys, want := range map[string]string{
		`accounts: {a: hunter2}`:                                                         "write {password:",
		`accounts: {a: {password: hunter2hunter2}}`:                                      "up to 8",
		`accounts: {a: {password: [hunter2]}}`:                                           "up to 8",
		`accounts: {a: {password: *hunter2}}`:                                            "starts with * in quotes",
		`accounts: {a: {password: !hunter2 }}`:                                           "starts with ! for a tag",
		`accounts: {a: {password: a,hunter,2}}`:                                          `follows "password"; put a value that holds a comma in quotes`,
		`accounts: {a: {pasword hunter2}}`:                                               `not "key: value"; choose from password`,
		`accounts: {smsc1: {password: hunter2}}`:                                         "a node has this name",
		`listen: "sctp://127.0.0.1:1", accounts: {}`:                                     "write tcp://HOST:PORT",
		`accounts: {a: {password: x, numbers: 12}, b: {password: hunter2, numbers: 12}}`: "12 is a number of a already",
	} {
		if _, err := withSMPP(keys); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter") {
			t.Errorf("%s: got %v, want %q", keys, err, want)
		}
	}
}

func TestAKeyThatACommaHasCutIsNotQuoted(t *testing.T) {
	_, err := Parse("lab.yaml", []byte(strings.Replace(BuiltinText(), "roaming: false", "ki: 00112233,44556677,8899aabb,ccddeeff", 1)))
	if err == nil || strings.Contains(err.Error(), "4455") || strings.Contains(err.Error(), "ccdd") || !strings.Contains(err.Error(), `follows "ki"`) {
		t.Error(err)
	}
}
