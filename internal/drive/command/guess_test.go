package command

import (
	"strings"
	"testing"

	"coresim/topology"
)

func TestAPlausibleGuessIsToldHow(t *testing.T) {
	for line, want := range map[string]string{
		"set carol roaming true":             `try "set carol roaming=true"`,
		"set carol roaming to true":          `try "set carol roaming=true"`,
		"set carol roaming = true":           `try "set carol roaming=true"`,
		"set carol roaming: true":            `try "set carol roaming=true"`,
		"set carol.roaming=true":             `try "set carol roaming=true"`,
		"set carol.roaming true":             `try "set carol roaming=true"`,
		"set vlr1 timers.purge 2h":           `try "set vlr1 timers.purge=2h"`,
		"set gmlc1 password hunter2":         `try "set gmlc1 password=(hidden)"`,
		"attach alice to cell a1":            `try "attach alice a1"`,
		"alice attach a1":                    `try "attach alice a1"`,
		"call alice bob answer no":           `try "call alice bob answer=no"`,
		"locate alice psap":                  `try "locate alice client=psap"`,
		"show hlr1 alice vlr":                `try "show hlr1.alice.vlr"`,
		"wait 5 minutes":                     `try "wait 5minutes"`,
		"list cells":                         `try "show cells"`,
		"nodes":                              `try "show nodes"`,
		"Kill hlr1":                          `try "fail hlr1"`,
		"kill":                               `try "fail NODE`,
		"what is a TMSI":                     `try "help TMSI"`,
		"IMSI":                               `try "help IMSI"`,
		"help tmis":                          `did you mean "TMSI"?`,
		"help " + strings.Repeat("long", 20): `"help glossary" the terms`,
	} {
		c, err := Verbs().Parse(line)
		if err == nil {
			err = NewNames(topology.Builtin()).Check(c)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", line, err, want)
		}
	}
}

func TestHelpKnowsTheGlossary(t *testing.T) {
	for word, want := range map[string]string{
		"TMSI": "temporary mobile subscriber identity", "vlr2": "visitor location register", "a1": "term: cell",
		"updateLocation": "TS 29.002, 8.1.2", "glossary": "Interfaces: ", "sms": "short message service", "SMS": "usage: ",
	} {
		if got, err := Verbs().Help(word, topology.Builtin()); err != nil || !strings.Contains(got.String(), want) {
			t.Errorf("%s: got %v, %v; want %q", word, got, err, want)
		}
	}
}
