// Package layer3 is what both ends of a connection through a BSC share: the messages of package dtap for the values of
// the radio seam, the errors that their causes stand for, and a place where messages wait for a procedure.
package layer3

import (
	"slices"
	"time"

	"coresim/internal/kernel/recent"
	"coresim/internal/kernel/sim"
	"coresim/internal/ran"
)

// maxUnread bounds an Inbox. A sound peer is never more than a few messages ahead.
const maxUnread = 16

// Inbox holds messages until a procedure takes them. The zero value is empty.
type Inbox[M any] struct {
	unread  []M
	changed sim.Condition
	closed  error
}

// Put adds a message. If too many wait, the oldest goes.
func (in *Inbox[M]) Put(m M) {
	in.unread = recent.Append(in.unread, m, maxUnread)
	in.changed.Broadcast()
}

// Drop throws away messages that must not pass for the answer to what is about to be asked.
func (in *Inbox[M]) Drop(stale func(M) bool) { in.unread = slices.DeleteFunc(in.unread, stale) }

// Take waits for the first message that is wanted. The error is that of Close, or ran.ErrRadioLink after the limit.
func (in *Inbox[M]) Take(scope *sim.Scope, limit time.Duration, wanted func(M) bool) (m M, err error) {
	i := -1
	scope.Until(&in.changed, limit, func() bool {
		i = slices.IndexFunc(in.unread, wanted)
		return i >= 0 || in.closed != nil
	})
	switch {
	case i >= 0:
		m = in.unread[i]
		in.unread = slices.Delete(in.unread, i, i+1)
		return m, nil
	case in.closed != nil:
		return m, in.closed
	}
	return m, ran.ErrRadioLink
}

// Close says why no more will come, unless that has been said.
func (in *Inbox[M]) Close(why error) {
	if in.closed == nil {
		in.closed = why
		in.changed.Broadcast()
	}
}

// Err returns why the inbox is closed, or nil.
func (in *Inbox[M]) Err() error { return in.closed }
