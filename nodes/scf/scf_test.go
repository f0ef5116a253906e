package scf_test

import (
	"fmt"
	"os"
	"testing"

	"coresim/internal/input"
	"coresim/internal/inspect/capture"
	"coresim/internal/inspect/dissect"
	"coresim/internal/kernel/tree"
	"coresim/internal/network"
	"coresim/internal/testkit/judge"
	"coresim/internal/testkit/scenariotest"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/gsmmap/camel"
	"coresim/stack/mtp"
)

func TestScenarios(t *testing.T) { scenariotest.Dir(t, "testdata") }

// captured returns the messages of a prepaid call between other implementations.
func captured(t *testing.T) (messages []*dissect.Message) {
	file, err := os.Open(judge.Shared(t, "corpus", "pcap", "camel.pcap"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = file.Close() }) // it was only read
	r, err := capture.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	stream := dissect.NewStream(mtp.ITU)
	for p, err := r.Next(); err == nil; p, err = r.Next() {
		messages = append(messages, stream.Decode(dissect.LayerMTP3, p.Bytes))
	}
	if len(messages) != 5 {
		t.Fatalf("%d messages", len(messages))
	}
	return messages
}

func TestTheCaptureHasTheValuesThatTsharkShows(t *testing.T) {
	var components []dissect.Component
	for _, m := range captured(t) {
		components = append(components, m.Components...)
	}
	for i, want := range [][2]string{
		{"initialDP", `{serviceKey: 42, callingPartyNumber: {digits: "41789005047", screening: userProvided}, iMSI: "41787552689",
			locationInformation.vlr-number.digits: "33662000000", callReferenceNumber: a12345678f, timeAndTimezone: "0230900211223370"}`},
		{"requestReportBCSMEvent", "{bcsmEvents.6: {eventTypeBCSM: oAbandon, monitorMode: notifyAndContinue, legID.sendingSideID: leg1}}"},
		{"applyCharging", "{aChBillingChargingCharacteristics.timeDurationCharging.maxCallPeriodDuration: 36000}"},
		{"continue", "null"},
		{"eventReportBCSM", "{eventTypeBCSM: oAnswer, miscCallInfo.messageType: notification}"},
		{"applyChargingReport", "{timeDurationChargingResult: {timeInformation.timeIfNoTariffSwitch: 26, legActive: false}}"},
		{"eventReportBCSM", "{eventTypeBCSM: oDisconnect, legID.receivingSideID: leg1}"},
		{"releaseCall", "{allCallSegments: {location: 4, value: 16}}"},
	} {
		pattern, _ := input.ParseYAML(want[1])
		if c := components[i]; c.Operation != want[0] {
			t.Errorf("component %d is %s, and not %s", i, c.Operation, want[0])
		} else if err := tree.Match(pattern, c.Value); err != nil && c.Value != nil || c.Value == nil && len(c.Parameter) > 0 {
			t.Errorf("%s: %v", want[0], err)
		}
	}
}

func TestEitherSideOfTheCaptureIsServed(t *testing.T) {
	messages := captured(t)
	replay := func(m *dissect.Message) dialogue.Handler {
		return func(d *dialogue.Dialogue, _ *gsmmap.Operation, arg gsmmap.Value) (gsmmap.Value, error) {
			if report, ok := arg.(*gsmmap.Encoded); ok && m == messages[4] {
				var event camel.EventReportBCSMArg
				if _, err := gsmmap.Decode(report.Bytes, &event); err != nil || event.EventTypeBCSM == camel.EventTypeBCSMOAnswer {
					return nil, err
				}
			}
			for _, c := range m.Components {
				op := gsmmap.OperationByName(c.Operation, 2)
				value := op.Argument().New()
				if _, err := gsmmap.Decode(c.Parameter, value); err != nil {
					t.Error(err)
				}
				d.Start(op, value)
			}
			return nil, nil
		}
	}
	scenariotest.Run(t, scenariotest.Case{Name: "testdata/capture.yaml", Text: fmt.Sprintf(`
network: network.yaml
steps:
  - do: send msc1 scf initialDP version=2 raw=%x
    expect: {flow: [scf -> msc1 applyCharging maxCallPeriodDuration=600, scf -> msc1 continue], state: {scf.accounts: 1}}
  - do: [attach alice a1, attach bob b1, 'set alice "camel={scf: peer, phase: 2}"', call alice bob, wait 2600ms, hangup alice]
    expect:
      flow:
        - peer -> msc1 applyCharging maxCallPeriodDuration=36000
        - msc1 -> peer eventReportBCSM eventTypeBCSM=oAnswer messageType=notification
        - msc1 -> peer applyChargingReport timeIfNoTariffSwitch=26 legActive=false
        - msc1 -> peer eventReportBCSM eventTypeBCSM=oDisconnect receivingSideID=leg1 messageType=request
        - peer -> msc1 releaseCall
      never: [error, reject, abort]
`, messages[0].Components[0].Parameter), Before: func(t *testing.T, n *network.Network) {
		peer, err := n.Node("peer")
		if err != nil {
			t.Fatal(err)
		}
		peer.Common().MAP.Handle(camel.InitialDP.Operation, replay(messages[1]))
		peer.Common().MAP.Handle(camel.EventReportBCSM.Operation, replay(messages[4]))
	}})
}
