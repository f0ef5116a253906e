//go:build sctp && linux

package fabric_test

import (
	"testing"

	"coresim/topology"
)

func TestLabsOverSCTP(t *testing.T) { testLabs(t, topology.SCTP) }
