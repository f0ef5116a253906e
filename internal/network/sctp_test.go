//go:build sctp && linux

package network_test

import (
	"testing"

	"coresim/topology"
)

func TestLabsOverSCTP(t *testing.T) { testLabs(t, topology.SCTP) }
