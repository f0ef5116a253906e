//go:build linux

package main

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"

	"coresim/internal/network"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// dialogues has a VLR of the built-in network hold a million dialogues with its HLR at once. Each asks
// for a vector when it opens and again before it closes, which shows that it has lasted.
func (b *bench) dialogues() error {
	const count, procedures = 1_000_000, 250
	top := topology.Builtin()
	n, err := network.New(top, network.Options{})
	if err != nil {
		return err
	}
	defer n.Close()
	vlrNode, err1 := n.Node("vlr1")
	hlrNode, err2 := n.Node("hlr1")
	alice, err3 := top.FindSubscriber("alice")
	if err := errors.Join(err1, err2, err3); err != nil {
		return err
	}
	vlr, hlr := vlrNode.Common(), hlrNode.Common()
	hlr.MAP.OnOpen((*dialogue.Dialogue).KeepOpen)
	arg := &gsmmap.SendAuthenticationInfoArg{IMSI: gsmmap.IMSI(alice.IMSI()), NumberOfRequestedVectors: 1}
	all := make([]*dialogue.Dialogue, count)
	each := func(step func(i int) error, wantOpen int) error {
		var failure error
		for first := range procedures {
			vlr.Scope.Go(func() {
				for i := first; i < count && failure == nil; i += procedures {
					failure = cmp.Or(step(i), failure, b.ctx.Err())
				}
			})
		}
		if n.Loop.Settle(); failure == nil && (vlr.MAP.OpenCount() != wantOpen || hlr.MAP.OpenCount() != wantOpen) {
			return fmt.Errorf("the VLR holds %d and the HLR %d, and not %d", vlr.MAP.OpenCount(), hlr.MAP.OpenCount(), wantOpen)
		}
		return failure
	}

	before := liveBytes()
	if err := each(func(i int) error {
		all[i] = vlr.MAP.Open(hlr.MAP.Address(), gsmmap.InfoRetrievalContext)
		_, err := dialogue.Invoke(all[i], gsmmap.SendAuthenticationInfo, arg)
		return err
	}, count); err != nil {
		return err
	}
	held := liveBytes() - before
	if err := each(func(i int) error {
		defer all[i].Close()
		_, err := dialogue.Invoke(all[i], gsmmap.SendAuthenticationInfo, arg)
		return err
	}, 0); err != nil {
		return err
	}
	fmt.Printf("%-44s %9.0f bytes\n", "live memory of an open dialogue, at each end", held/count/2)
	b.verdict("a million were held, used again and closed", "a million", true)
	return nil
}

func liveBytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}
