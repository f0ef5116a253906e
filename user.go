package coresim

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"time"

	"coresim/internal/element"
	"coresim/internal/element/invoke"
	"coresim/internal/kernel/sim"
	"coresim/internal/stack/catalogue"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
)

// User is the program as the MAP user of one node. It invokes operations from the node's address, and
// performs those that it has given to [Handle].
type User struct {
	clock  *clock
	number gsmmap.Address

	// These belong to the loop.
	base      *element.Base
	names     invoke.Directory
	scope     *sim.Scope // not the node's, so that its waits outlast a failure of the node
	handled   map[gsmmap.OpCode]bool
	dialogues map[*dialogue.Dialogue]*Dialogue
	sweepAt   int // the size of dialogues at which those that have ended are taken out
}

// Join returns the MAP user of a simulated node. The node goes on doing all that the program leaves to it.
// For a node that does nothing of its own accord, put one of type scripted in the network file.
func (n *Network) Join(name string) (u *User, err error) {
	closed := n.clock.do(func() {
		var simulated element.Node
		if simulated, err = n.net.Node(name); err != nil {
			return
		}
		b := simulated.Common()
		if n.users[b.Node] == nil {
			n.users[b.Node] = &User{
				clock: n.clock, number: b.Number, base: b, names: n.net.Directory, scope: b.Loop.NewScope(b.Node.Name),
				handled: map[gsmmap.OpCode]bool{}, dialogues: map[*dialogue.Dialogue]*Dialogue{},
			}
		}
		u = n.users[b.Node]
	})
	return u, cmp.Or(closed, err)
}

// Number returns the node's global title.
func (u *User) Number() gsmmap.Address { return u.number }

// wrap returns the one Dialogue that stands for d.
func (u *User) wrap(d *dialogue.Dialogue) *Dialogue {
	if known := u.dialogues[d]; known != nil {
		return known
	}
	if len(u.dialogues) >= u.sweepAt {
		maps.DeleteFunc(u.dialogues, func(d *dialogue.Dialogue, _ *Dialogue) bool { return d.Ended() })
		u.sweepAt = 2*len(u.dialogues) + 64
	}
	w := &Dialogue{user: u, inner: d}
	d.OnNotice(w.hear)
	u.dialogues[d] = w
	return w
}

// spawn runs fn as a procedure of the node, and gives then its error, or that of the node going down.
func (u *User) spawn(fn func() error, then func(error)) {
	u.scope.Go(func() { then(u.base.Run(fn)) })
}

// Call opens a dialogue, invokes one operation, waits for its outcome and closes the dialogue. to is a
// node's name, a subscriber's for its HLR, or a number. The errors are those of [Pending.Wait], and if ctx
// ends first the dialogue is aborted.
func Call[A, R any](ctx context.Context, u *User, to string, op gsmmap.Op[A, R], arg *A) (*R, error) {
	p := Go(u, to, op, arg)
	result, err := p.Wait(ctx)
	if err != nil && p.dialogue != nil && !p.Done() {
		p.dialogue.Abort(dialogue.AbortUserSpecific)
	}
	return result, err
}

// Go is Call without the wait, so that any number of operations can be outstanding.
func Go[A, R any](u *User, to string, op gsmmap.Op[A, R], arg *A) *Pending[R] {
	arg, err := checkedCopy(op.Argument(), arg)
	if err != nil {
		return &Pending[R]{refused: err}
	}
	p := new(Pending[R])
	closed := u.clock.do(func() {
		if p.dialogue, p.refused = u.open(invoke.Route{To: to, Context: invoke.ContextFor(op.Operation, valueOf(arg))}); p.refused == nil {
			p.closes = true
			start(p, op, arg)
		}
	})
	p.refused = cmp.Or(closed, p.refused)
	return p
}

// handlerLimit is how long a handler may take on the network's clock: the longest timer of any operation.
const handlerLimit = 38 * time.Hour

// Handle has fn perform an operation in place of the node, and makes the node accept the contexts that
// carry it. fn sees the newest form whatever version is on the wire, unless op is from package mapv2.
//
// fn returns a result, a *gsmmap.Error, dialogue.ErrSilence, or an error from dialogue.Reject. Any other
// error goes out as systemFailure. Each invoke has a goroutine, and the virtual clock stands still while it
// works. So fn must give ctx, and no other, to the calls that it waits for; it ends when the network closes.
func Handle[A, R any](u *User, op gsmmap.Op[A, R], fn func(ctx context.Context, d *Dialogue, arg *A) (*R, error)) {
	_ = u.clock.do(func() { // a closed network has nothing to handle
		u.handled[op.Code()] = true
		for _, c := range catalogue.Contexts() {
			if c.Carries(op.Code(), gsmmap.Initiator) && gsmmap.OperationByCode(op.Code(), c.Version).Name() == op.Name() {
				u.base.MAP.Accept(c.ID)
			}
		}
		dialogue.Handle(u.base.MAP, op, func(d *dialogue.Dialogue, arg *A) (*R, error) {
			return perform(u.wrap(d), arg, fn)
		})
	})
}

var errHandlerExited = errors.New("the handler did not return")

// perform runs a handler in a goroutine, while its procedure waits on the loop.
func perform[A, R any](d *Dialogue, arg *A, fn func(context.Context, *Dialogue, *A) (*R, error)) (*R, error) {
	u := d.user
	ctx, turn := u.clock.hold()
	var answered sim.Waiter
	// These are the goroutine's until it has woken answered.
	var result *R
	err := errHandlerExited
	go func() {
		defer func() {
			_ = u.clock.do(func() { // in a closed network nobody waits for it
				d.send()
				answered.Wake()
				turn.pause(+1)
			})
		}()
		result, err = fn(ctx, d, arg)
	}()
	// On a short timer, so that a command does not end before the handlers that it set off.
	if !u.base.Scope.WaitFor(&answered, handlerLimit) {
		return nil, dialogue.ErrSilence
	}
	return result, err
}
