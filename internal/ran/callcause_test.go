package ran_test

import (
	"testing"

	"coresim/internal/ran"
	"coresim/internal/service/supplementary"
	"coresim/stack/gsmmap"
)

// The numbers are those of TS 24.008, table 10.5.123.
func TestCausesOfRelease(t *testing.T) {
	for _, c := range [][2]string{
		{ran.DescribeCause(ran.RefusalCause(supplementary.ErrBarredByOperator)), "cause 8, operatorBarring"},
		{ran.DescribeRelease(supplementary.ErrBarredByOperator), "cause 21, rejected"},
		{ran.DescribeCause(ran.RefusalCause(gsmmap.ErrCallBarred)), "cause 21, rejected"},
		{ran.DescribeRelease(gsmmap.ErrCUGReject), "cause 21, rejected"},
		{ran.DescribeRelease(gsmmap.ErrNumberChanged), "cause 22, numberChanged"},
		{ran.DescribeRelease(gsmmap.ErrBearerServiceNotProvisioned), "cause 57, bearerNotAuthorised"},
		{ran.DescribeRelease(gsmmap.ErrFacilityNotSupported), "cause 69, facilityNotImplemented"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
