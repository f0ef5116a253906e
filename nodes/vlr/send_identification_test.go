package vlr_test

import (
	"fmt"
	"strings"
	"testing"

	"coresim/internal/testkit/commandtest"
	"coresim/topology"
)

func TestVectorsGoOnlyToAVLRThatAsks(t *testing.T) {
	for request, want := range map[string]int{
		"sendIdentification {tmsi: %q, numberOfRequestedVectors: 2}":                               2,
		"sendIdentification {tmsi: %q}":                                                            0,
		"sendIdentification {tmsi: %q} version=2":                                                  4,
		"sendParameters {subscriberId: {tmsi: %q}, requestParameterList: [requestIMSI]} version=1": 0,
	} {
		r := commandtest.New(t, topology.Builtin(), 1)
		r.Do("attach alice a1")
		answer := r.Do("send vlr2 vlr1 " + fmt.Sprintf(request, r.Value("alice.tmsi").Text)).String()
		if got := strings.Count(answer, "rand"); got != want {
			t.Errorf("%s: %d vectors, want %d, in %s", request, got, want, answer)
		}
	}
}
