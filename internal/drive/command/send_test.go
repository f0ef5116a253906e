package command_test

import (
	"strings"
	"testing"

	"coresim/internal/drive/command"
	"coresim/internal/testkit/scenariotest"
	"coresim/topology"
)

func TestSend(t *testing.T) { scenariotest.Dir(t, "testdata/send") }

func TestSendIsCheckedBeforeItRuns(t *testing.T) {
	names := command.NewNames(topology.Builtin())
	for line, want := range map[string]string{
		"send vlr1 hlr1 updateLocaton":                                  `did you mean "updateLocation"`,
		"send vlr1 hlr1 1":                                              "no operation with code 1",
		"send vlr1 hlr1 updateLocation imsi=alice vlr-Number=vlr1":      "UpdateLocationArg.msc-Number: mandatory",
		"send vlr1 hlr1 purgeMS {imsi: alcie}":                          `PurgeMS-Arg.imsi: "alcie" is neither digits nor the name of a subscriber or a node; did you mean "alice"`,
		"send vlr1 hlr1 purgeMS {imsi: vlr1}":                           "vlr1 is a node, and has no IMSI",
		"send vlr1 hlr1 purgeMS {imsi: alice, vlr-Numbr: vlr1}":         `did you mean "vlr-Number"`,
		"send vlr1 hlr1 purgeMS {imsi: 1}":                              "PurgeMS-Arg.imsi: size 1 is outside 3..8",
		"send vlr1 hlr1 purgeMS {imsi: alice":                           "ARGUMENT:",
		"send vlr1 hlr1 purgeMS {imsi: alice} imsi=bob":                 "imsi is given twice",
		"send hlr1 vlr1 cancelLocation imsi=bob cancellationType=never": "cancellationType: there is no value",
		"send vlr1 hlr1 sendIMSI":                                       "needs an argument",
		"send vlr1 hlr1 sendIMSI alice version=3":                       "has no version 3",
		"send vlr1 hlr1 sendIMSI alice version=0":                       "from 1 to 4",
		"send vlr1 hlr1 sendIMSI alice context=networkLocUpp":           `did you mean "networkLocUp"`,
		"send vlr1 hlr1 sendIMSI alice ssn=0":                           "from 1 to 255",
		"send vlr1 hlr1 sendIMSI alice raw=00":                          "one of the two",
		"send vlr1 stp-home sendIMSI alice":                             "only relays",
		"send hlr1 vlr1 forwardCheckSS-Indication 1":                    "takes no argument",
		"send vlr1 hlr1 interrogateSS ss-Code=cfu":                      "add subscriber=WHO",
		"send vlr1 hlr1 interrogateSS ss-Code=cfu subscriber=nobody":    `"nobody" is neither`,
		"send vlr1 alice registerPassword baoc answers=12":              "answers: Password",
		"send smsc1 msc1 mt-ForwardSM sm-RP-UI.text=hi":                 "sm-RP-UI: expected hex, {from:",
	} {
		c, err := command.Verbs().Parse(line)
		if err == nil {
			err = names.Check(c)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", line, err, want)
		}
	}
}
