package store

import (
	"context"
	"errors"
	"reflect"
	"sync/atomic"
	"time"

	"coresim/internal/kernel/sim"
)

const (
	// gatherTime is how long changes gather while nothing waits for them.
	gatherTime = 20 * time.Millisecond
	// withholdTime is how long nothing leaves after a write has failed, since answers that count on it may still be
	// on their way through the layers.
	withholdTime = 100 * time.Millisecond
	retryTime    = 500 * time.Millisecond
	flushLimit   = time.Minute
)

// Medium keeps rows beyond the life of the process.
type Medium interface {
	// Read hands each a pointer to every row of a layout, in the order of their keys, until that fails.
	Read(layout *Layout, each func(row any) error) error
	// Write makes all of the changes or none, and then calls done from another goroutine.
	Write(changes []Change, done func(error))
	// Warnf tells the operator of something that was read and does not fit the network.
	Warnf(format string, args ...any)
}

// Layout describes a table, or one node's share of it.
//
// Each field of Row is a column, named by its tag `column:"NAME"`, or `column:"NAME,key"` for the first, which is
// the key. A field of another type than a boolean, an integer, a string or octets is kept as JSON, but the columns of
// a struct whose NAME ends in "_" get that as a prefix.
type Layout struct {
	Table string
	Node  string // empty if the rows are no one node's
	Row   reflect.Type
}

// Change puts a row in the place of any with its key, or deletes that.
type Change struct {
	Layout *Layout
	Row    any // points to a Layout.Row
	Delete bool
}

// Disk gathers what the nodes save into groups, and has a Medium write one group while the next gathers. No node waits
// for it: whatever leaves the process waits for the Pending commit instead.
//
// A nil Disk is that of a process that keeps nothing. Only Pending and Follow may be called off the loop.
type Disk struct {
	Medium
	// Outages counts the times that the host has gone down under the Medium, which may each have lost its last groups.
	Outages int

	scope *sim.Scope

	shelves []func([]Change) []Change // that have something for the next group
	next    *Commit                   // of that group; nil if it is empty
	writing bool
	err     error // of the group that is being written again
	latest  atomic.Pointer[Commit]

	gather, retry sim.Timer
}

// NewDisk returns a Disk for the nodes of a loop.
func NewDisk(loop *sim.Loop, medium Medium) *Disk {
	return &Disk{Medium: medium, scope: loop.NewScope("state")}
}

// Commit is the writing of one group.
type Commit struct {
	done    chan struct{}
	err     error
	awaited atomic.Bool
}

func newCommit() *Commit { return &Commit{done: make(chan struct{})} }

func (c *Commit) end(err error) {
	c.err = err
	close(c.done)
}

// Wait returns nil once the group is kept, and at once for a nil Commit. It is not for the loop.
func (c *Commit) Wait(ctx context.Context) error {
	if c == nil {
		return nil
	}
	select {
	case <-c.done:
		return c.err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Pending returns the commit that covers all that has been saved, and hurries it. It may be nil if there is nothing
// to wait for. It is also nil while the disk fails, so that the nodes' refusals get out.
func (d *Disk) Pending() *Commit {
	if d == nil {
		return nil
	}
	c := d.latest.Load()
	if c != nil && !c.awaited.Swap(true) {
		d.scope.Loop().Post(d.writeNext)
	}
	return c
}

// Follow is for the reader of a feed of events, which must not show a vector before its sequence number is kept. The
// reader calls wait with each event that it takes, and says how many more the feed has. One commit covers them all.
func (d *Disk) Follow(ctx context.Context) (wait func(more int)) {
	covered := 0
	return func(more int) {
		if covered--; covered < 0 {
			covered = more
			_ = d.Pending().Wait(ctx) // a failure is worth seeing too
		}
	}
}

// Err returns why nothing can be kept at present, or nil. Work that would have to be kept is to be refused meanwhile.
func (d *Disk) Err() error {
	if d == nil {
		return nil
	}
	return d.err
}

// Flush drives the loop until all that has been saved is kept, or cannot be.
func (d *Disk) Flush() error {
	if d == nil {
		return nil
	}
	kept := func() bool { return d.next == nil && !d.writing }
	limit := flushLimit
	if d.err != nil {
		limit = 2 * retryTime // for one more attempt
	}
	d.writeNext()
	failed := d.err != nil
	d.scope.RunUntil(context.Background(), limit, func() bool { return kept() || !failed && d.err != nil })
	if d.err == nil && !kept() {
		return errors.New("the state file has not taken the last changes within a minute")
	}
	return d.err
}

// enlist has collect called for the next group.
func (d *Disk) enlist(collect func([]Change) []Change) {
	d.shelves = append(d.shelves, collect)
	if d.next == nil {
		if d.next = newCommit(); d.err == nil {
			d.latest.Store(d.next)
		}
		d.scope.StartLong(&d.gather, gatherTime, d.writeNext)
	}
}

func (d *Disk) writeNext() {
	if d.writing || d.next == nil {
		return
	}
	var changes []Change
	for _, collect := range d.shelves {
		changes = collect(changes)
	}
	c := d.next
	d.shelves, d.next, d.writing = d.shelves[:0], nil, true
	d.gather.Stop()
	d.write(changes, c)
}

func (d *Disk) write(changes []Change, c *Commit) {
	d.Write(changes, func(err error) {
		c.end(err)
		d.scope.Loop().Post(func() {
			if err != nil {
				d.failed(changes, err)
			} else {
				d.written()
			}
		})
	})
}

func (d *Disk) written() {
	d.writing, d.err = false, nil
	if d.latest.Store(d.next); d.next != nil && (d.next.awaited.Load() || !d.gather.Running()) {
		d.writeNext()
	}
}

// failed writes a group again until that succeeds. The nodes hold its changes in memory, so the file must come to
// have them too, though nobody was told that it has.
func (d *Disk) failed(changes []Change, err error) {
	wait := retryTime
	if d.err == nil {
		wait = withholdTime
		if d.next != nil {
			d.next.end(err)
			d.next = newCommit()
		}
	}
	d.err = err
	d.scope.StartLong(&d.retry, wait, func() {
		d.latest.Store(nil)
		d.write(changes, newCommit())
	})
}
