//go:build !linux

package sigtran

import (
	"context"

	"coresim/topology"
)

func probeSCTP() error { return ErrNoSCTP }

func listenSCTP(context.Context, topology.Address) (listener, error) { return nil, ErrNoSCTP }

func dialSCTP(context.Context, topology.Address, topology.Address) (socket, error) {
	return nil, ErrNoSCTP
}
