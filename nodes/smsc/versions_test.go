package smsc_test

import (
	"fmt"
	"strings"

	"coresim/internal/testkit/scenariotest"
)

const versionStory = `
# tshark: gsm_sms.tp-oa=99910100001 gsm_sms.sms_text=Hello
steps:
  - do: [SETTINGS, ATTACH alice a1, ATTACH bob b1, sms alice bob Hello report=true]
    expect:
      flow: [FLOW]
      state: {bob.inbox.last: Hello, alice.reports: [{status: delivered}]}
  - do: sms alice bob LONG
    expect:
      state: {bob.inbox.count: 2, bob.inbox.last: LONG}
  - do: [coverage bob off, sms alice bob one, sms alice bob two, coverage bob on]
    expect:
      flow: [smsc1 -> hlr1 reportSM-DeliveryStatus, hlr1 -> smsc1 ALERT]
      state: {bob.inbox.count: 4, bob.inbox.last: two}
  - do: [memory bob full, sms alice bob three, memory bob free]
    expect:
      state: {bob.inbox.count: 5, hlr1.bob.mwd: {mcef: false, centres: none}}
  - do: [sms alice carol four, ATTACH carol c1]
    expect:
      state: {carol.inbox.last: four, smsc1.stored: 0}
`

// versionCases tells one story with each node in turn, and then all, limited to an older version.
func versionCases() (cases []scenariotest.Case) {
	for _, c := range []struct{ nodes, attach, flow string }{
		{"smsc1", "attach", "msc1 -> smsc1 forwardSM version=V, smsc1 -> hlr1 sendRoutingInfoForSM version=V, smsc1 -> msc2 forwardSM version=V"},
		{"smsc1", "gprs-attach", "sgsn1 -> smsc1 forwardSM version=V, smsc1 -> sgsn1 forwardSM version=V"},
		{"hlr1", "attach", "smsc1 -> hlr1 sendRoutingInfoForSM version=V"},
		{"hlr1", "gprs-attach", "smsc1 -> hlr1 sendRoutingInfoForSM version=V, smsc1 -> sgsn1 mt-ForwardSM"},
		{"msc1 msc2", "attach", "msc1 -> smsc1 forwardSM version=V, smsc1 -> msc2 forwardSM version=V"},
		{"vlr2", "attach", "vlr2 -> hlr1 updateLocation version=V"},
		{"sgsn1", "gprs-attach", "sgsn1 -> smsc1 forwardSM version=V, smsc1 -> sgsn1 forwardSM version=V"},
		{"smsc1 hlr1 msc1 msc2 msc3 vlr1 vlr2 vlr3", "attach", "smsc1 -> msc2 forwardSM version=V"},
	} {
		for _, version := range []string{"2", "1"} {
			var settings []string
			for name := range strings.FieldsSeq(c.nodes) {
				settings = append(settings, "set "+name+" map_version="+version)
			}
			alert := "alertServiceCentre"
			if version == "1" && strings.Contains(c.nodes, "hlr1") {
				alert += "WithoutResult"
			}
			story := strings.NewReplacer("SETTINGS", strings.Join(settings, ", "), "ATTACH", c.attach, "ALERT", alert,
				"FLOW", strings.ReplaceAll(c.flow, "=V", "="+version), "LONG", strings.Repeat("long-", 70))
			cases = append(cases, scenariotest.Case{Name: fmt.Sprintf("version %s at %s after %s", version, c.nodes, c.attach), Text: story.Replace(versionStory)})
		}
	}
	return cases
}
