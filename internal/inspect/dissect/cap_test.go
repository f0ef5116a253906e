package dissect

import (
	"testing"

	"coresim/internal/input"
	"coresim/internal/kernel/tree"
)

func TestCAPHasTheFormOfItsPhase(t *testing.T) {
	const charging = "aChBillingChargingCharacteristics.timeDurationCharging"
	for _, c := range []struct {
		operation string
		phase     int
		octets    string
		want      string
	}{
		{"applyCharging", 2, "300d 800b a009 80020258 a103 0101ff", charging + ": {maxCallPeriodDuration: 600, releaseIfdurationExceeded: {tone: true}}"},
		{"applyCharging", 3, "300e 800c a00a 80020258 8101ff 8301ff", charging + ": {releaseIfdurationExceeded: true, tone: true}"},
		{"applyCharging", 4, "3010 800e a00c 80020258 8101ff a303 0101ff", charging + ": {audibleIndicator: {tone: true}}"},
		{"initialDP", 2, "300b 800107 bf3b05 8103919901", "initialDPArgExtension.gmscAddress.digits: 9910"},
		{"initialDP", 3, "300b 800107 bf3b05 8003919901", "initialDPArgExtension.gmscAddress.digits: 9910"},
		{"initialDP", 0, "3009 800107 8304 8313 21f3", "callingPartyNumber: {nature: national, screening: networkProvided, digits: 123, filler: 15}"},
		{"connect", 1, "3008 a006 0404 0410 21f3", "destinationRoutingAddress.0: {nature: international, digits: 123f}"},
		{"applyChargingReport", 2, "040f a00d a003810101 a10380011a 820100", "timeDurationChargingResult: {partyToCharge.receivingSideID: leg1, legActive: false}"},
	} {
		p, err := ParseParameter(c.operation, "arg", c.phase)
		if err != nil {
			t.Fatal(err)
		}
		octets, _ := tree.NewString("", c.octets).AsHex()
		want, _ := input.ParseYAML(c.want)
		m := p.Decode(octets)
		if m.Err != nil || len(m.breaches) > 0 {
			t.Errorf("%s in phase %d: %v %v", c.operation, c.phase, m.Err, m.breaches)
		} else if err := tree.Match(want, m.Components[0].Value); err != nil {
			t.Errorf("%s in phase %d: %v", c.operation, c.phase, err)
		}
	}
}
