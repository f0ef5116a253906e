package sigtran

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"coresim/internal/element/store"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
)

const (
	// batchesInFlight lets a reader fill one batch while the loop works on another, and no more:
	// a peer that sends faster than the loop works is held back by the transport.
	batchesInFlight = 2
	// maxIdleBuffer is the largest send buffer that is kept after a burst.
	maxIdleBuffer = 256 << 10
)

// conn carries one association between the loop and its socket's two goroutines.
type conn struct {
	link   *Link
	socket socket

	// These belong to the loop.
	association *m3ua.Association
	pending     []byte // messages since the last flush
	flushLater  func()
	flushDue    bool
	ended       bool
	lag         lagMeter
	paths       []Path
	misuses     Misuses
	advice      string // what to check about why the transport has ended

	queued   atomic.Int64 // octets flushed and not yet written
	wake     chan struct{}
	readDone chan struct{}

	mu      sync.Mutex
	outbox  []byte
	commit  *store.Commit // that the outbox waits for; may be nil
	closing bool          // the writer is to end once the outbox is empty
}

// batch is what one read brought. Only its list is used again, never the messages' octets.
type batch struct {
	messages [][]byte
	news     news
	next     int
	err      error
	run      func()
	readAt   time.Time
	full     bool // the socket had more
}

func newConn(l *Link, s socket) *conn {
	c := &conn{link: l, socket: s, wake: make(chan struct{}, 1), readDone: make(chan struct{})}
	c.flushLater = func() {
		c.flushDue = false
		c.flush()
	}
	return c
}

// SendData implements m3ua.Conn.
func (c *conn) SendData(m mtp.Message, env m3ua.Envelope) error {
	if c.waiting() >= c.link.cfg.MaxQueue {
		return m3ua.ErrCongested
	}
	b, err := m3ua.AppendData(c.pending, m, env)
	if err != nil || len(b)-len(c.pending) > MaxMessage {
		return m3ua.ErrTooLong
	}
	c.queue(b)
	return nil
}

// SendManagement implements m3ua.Conn. State cannot be kept in step with a peer that misses a
// management message, so one that lets even these pile up loses its connection.
func (c *conn) SendManagement(b []byte) {
	if c.waiting() < c.link.cfg.MaxQueue+managementRoom {
		c.queue(append(c.pending, b...))
		return
	}
	c.link.drops[m3ua.DropCongested]++
	if !c.ended {
		c.ended = true
		c.link.scope.After(0, func() {
			c.advice = adviseStall
			c.abort("it does not read what it is sent")
		})
	}
}

func (c *conn) waiting() int { return len(c.pending) + int(c.queued.Load()) }

// queue puts off the flush until the loop has done what is ready now, so that all the answers to a
// batch leave in one write.
func (c *conn) queue(pending []byte) {
	c.pending = pending
	if !c.flushDue {
		c.flushDue = true
		c.link.scope.After(0, c.flushLater)
	}
}

func (c *conn) flush() {
	c.queued.Add(int64(len(c.pending)))
	var commit *store.Commit
	if c.link.cfg.Pending != nil {
		commit = c.link.cfg.Pending()
	}
	c.mu.Lock()
	c.commit = cmp.Or(commit, c.commit) // a later one covers the earlier
	if len(c.outbox) == 0 {
		c.outbox, c.pending = c.pending, c.outbox
	} else {
		c.outbox = append(c.outbox, c.pending...)
	}
	c.closing = c.ended
	c.mu.Unlock()
	c.pending = emptied(c.pending)
	select {
	case c.wake <- struct{}{}:
	default:
	}
}

func emptied(b []byte) []byte {
	if cap(b) > maxIdleBuffer {
		return nil
	}
	return b[:0]
}

// Close implements m3ua.Conn.
func (c *conn) Close(why string) {
	c.ended = true
	c.flush()
	c.link.ended(c, why)
}

// abort ends the connection without sending what is queued.
func (c *conn) abort(why string) {
	c.socket.close()
	c.association.Close(why)
}

// readLoop runs on a goroutine of its own.
func (c *conn) readLoop() {
	defer close(c.readDone)
	free := make(chan *batch, batchesInFlight)
	for range batchesInFlight {
		b := new(batch)
		b.run = func() { c.receive(b, free) }
		free <- b
	}
	for {
		select {
		case <-c.link.ctx.Done():
			return
		case b := <-free:
			messages, err := c.socket.read(b.messages[:0])
			b.messages, b.next, b.err = messages, 0, err
			b.readAt, b.full, b.news = time.Now(), c.socket.filled(), c.socket.news()
			c.link.loop.Post(b.run)
			if err != nil {
				// Closing over unread octets would reset the connection, and lose our last words.
				c.socket.discard()
				return
			}
		}
	}
}

func (c *conn) receive(b *batch, free chan<- *batch) {
	finished := false
	defer func() {
		if !finished { // a panic costs one message, not the link
			c.link.scope.After(0, b.run)
		}
	}()
	c.link.lag = c.lag.measure(b)
	if b.next == 0 {
		c.hear(&b.news)
	}
	for b.next < len(b.messages) {
		b.next++
		c.association.Receive(b.messages[b.next-1])
	}
	finished = true
	clear(b.messages)
	if err := b.err; err != nil {
		// After the procedures that the last messages started: the peer may still read.
		c.link.scope.After(0, func() { c.lost(err) })
	}
	free <- b
}

// writeLoop runs on a goroutine of its own, and is the last to use the socket.
func (c *conn) writeLoop() {
	unsent, err := c.writeAll()
	if err == nil {
		c.socket.closeWrite()
		select {
		case <-c.readDone:
		case <-time.After(linger):
		}
	}
	// Posted first, so that the loop hears this reason before the reader's.
	c.link.loop.Post(func() {
		if err != nil {
			c.lost(err)
		}
		c.link.release(c, unsent)
	})
	c.socket.close()
}

// writeAll writes until the connection is to close or fails, and counts the messages that failed.
func (c *conn) writeAll() (unsent int, err error) {
	var b []byte
	for closing := false; !closing; b = emptied(b) {
		<-c.wake
		c.mu.Lock()
		b, c.outbox, closing = c.outbox, b, c.closing
		commit := c.commit
		c.commit = nil
		c.mu.Unlock()
		if b = c.await(commit, b); len(b) == 0 {
			continue
		}
		n, err := c.socket.write(b, c.link.cfg.Stall)
		c.queued.Add(int64(-len(b)))
		if err != nil {
			return countMessages(b, n), err
		}
	}
	return 0, nil
}

// countMessages counts the messages of b that end after its first n octets.
func countMessages(b []byte, n int) (count int) {
	for end := 0; end < len(b); {
		if end += int(lengthOf(b[end:])); end > n {
			count++
		}
	}
	return count
}

const adviseStall = "check whether the peer hangs or is overloaded, and the network between"

// lost ends the association because its transport has failed.
func (c *conn) lost(err error) {
	why := cause(err).Error()
	switch _, fromSystem := errors.AsType[syscall.Errno](err); {
	case errors.Is(err, io.EOF):
		why, c.advice = "the peer closed it", "if it was not stopped, see its log"
	case errors.Is(err, os.ErrDeadlineExceeded):
		why, c.advice = fmt.Sprintf("the peer took nothing for %v", c.link.cfg.Stall), adviseStall
	case errors.Is(err, syscall.ETIMEDOUT):
		why, c.advice = "the peer takes nothing, or no path to it answers", adviseStall
	case fromSystem:
		c.advice = "check that the peer still runs, and see its log"
	}
	c.association.Close(why)
}

// cause strips an error of the addresses and system calls that package net wraps it in.
func cause(err error) error {
	if call, ok := errors.AsType[*os.SyscallError](err); ok {
		return call.Err
	}
	return err
}
