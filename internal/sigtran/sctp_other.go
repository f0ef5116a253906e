//go:build !linux

package sigtran

import "context"

func probeSCTP() error { return ErrNoSCTP }

func listenSCTP(context.Context, address) (listener, error) { return nil, ErrNoSCTP }

func dialSCTP(context.Context, address, address) (socket, error) { return nil, ErrNoSCTP }
