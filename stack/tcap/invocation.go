package tcap

import (
	"errors"
	"time"

	"coresim/internal/kernel/sim"
)

// errNoInvokeID says that every invoke id of a transaction is in use.
var errNoInvokeID = errors.New("256 operations are outstanding in the dialogue")

// longTimer is the shortest invoke timer that is a watch on something lasting, such as a call or a
// person's reply, and no longer a step in a procedure that others wait for.
const longTimer = time.Minute

// Class says which outcomes of an operation its performer reports (Q.771, 2.3.1.3).
type Class uint8

// The four classes.
const (
	ReportsBoth Class = iota + 1
	ReportsFailure
	ReportsSuccess
	ReportsNothing
)

// Invoker is the owner of an invocation. None of its methods may block, or keep c. The invocation has
// ended when one is called, except for a ReturnResultNotLast.
type Invoker interface {
	// Answered hands over a result, an error, or the Reject of the invoke.
	Answered(c *Component)
	// Misanswered says that an answer which the class rules out has been rejected.
	Misanswered(problem Problem)
	// Expired says that the invoke timer has run out.
	Expired()
}

// Invocation is the state of an operation that this side has invoked (Q.774, 3.2.1.1.3). It is meant
// to be embedded, and must not be copied.
type Invocation struct {
	timer       sim.Timer
	transaction *Transaction // nil once it has ended
	invoker     Invoker
	next        *Invocation
	ring        func() // expire, bound once for all the times that the invocation is used
	id          InvokeID
	class       Class
}

// Invoke gives c, an invoke, its id, queues it and starts its timer.
func (t *Transaction) Invoke(inv *Invocation, invoker Invoker, c *Component, class Class, timeout time.Duration) error {
	id, ok := t.freeInvokeID()
	if !ok {
		return errNoInvokeID
	}
	t.lastInvoke, c.Type, c.InvokeID = id, Invoke, id
	t.enqueue(c)
	inv.transaction, inv.invoker, inv.id, inv.class = t, invoker, id, class
	inv.next, t.invocations = t.invocations, inv
	if inv.ring == nil {
		inv.ring = inv.expire
	}
	// Once the peer has spoken, the timer of classes 2 and 4 only keeps the id for an error or a Reject to name.
	unawaited := (class == ReportsNothing || class == ReportsFailure) && t.state != Idle && t.state != InitSent
	if scope := t.layer.cfg.Scope; timeout >= longTimer || unawaited {
		scope.StartLong(&inv.timer, timeout, inv.ring)
	} else {
		scope.Start(&inv.timer, timeout, inv.ring)
	}
	return nil
}

// freeInvokeID counts on from the last id, so that a late answer is not taken for a newer one's.
func (t *Transaction) freeInvokeID() (InvokeID, bool) {
	id := t.lastInvoke
	for range 256 {
		id++
		inv := t.invocation(id)
		if inv == nil {
			return id, true
		}
		if inv.class == ReportsNothing {
			t.Cancel(inv)
			return id, true
		}
	}
	return 0, false
}

func (inv *Invocation) expire() {
	inv.transaction.Cancel(inv)
	inv.invoker.Expired()
}

// Cancel ends an invocation at this side, if it has not ended. Its invoker hears no more.
func (t *Transaction) Cancel(inv *Invocation) {
	for link := &t.invocations; *link != nil; link = &(*link).next {
		if *link == inv {
			*link, inv.next, inv.transaction = inv.next, nil, nil
			inv.timer.Stop()
			return
		}
	}
}

func (t *Transaction) invocation(id InvokeID) *Invocation {
	inv := t.invocations
	for inv != nil && inv.id != id {
		inv = inv.next
	}
	return inv
}

// Reply queues a result or an error. It does nothing once the transaction has ended.
func (t *Transaction) Reply(c *Component) {
	if t.state != Idle && t.state != Ending {
		t.enqueue(c)
	}
}

// Reject queues the rejection of the component with the given invoke id.
func (t *Transaction) Reject(id InvokeID, problem Problem) {
	t.Reply(&Component{Type: Reject, InvokeID: id, Problem: problem})
}

// receive relates a component to the invocations, and rejects it if it cannot be (Q.774, table 5).
func (t *Transaction) receive(c *Component) {
	switch c.Type {
	case Invoke:
		t.receiveInvoke(c)
	case Reject:
		// The id in any other problem is one of the peer's, or could be either side's.
		if inv := t.invocation(c.InvokeID); inv != nil && !c.NoInvokeID && c.Problem.Type() == InvokeProblem {
			t.Cancel(inv)
			inv.invoker.Answered(c)
		} else {
			t.user.Unmatched(c, c.Problem, nil)
		}
	case ReturnError:
		t.receiveAnswer(c, ReportsFailure, ErrorUnrecognizedInvokeID, ReturnErrorUnexpected)
	default:
		t.receiveAnswer(c, ReportsSuccess, ResultUnrecognizedInvokeID, ReturnResultUnexpected)
	}
}

func (t *Transaction) receiveInvoke(c *Component) {
	if !c.HasLinkedID {
		t.user.Invoked(c, nil)
	} else if parent := t.invocation(c.LinkedID); parent != nil {
		t.user.Invoked(c, parent.invoker)
	} else {
		t.Reject(c.InvokeID, UnrecognizedLinkedID)
		t.user.Unmatched(c, UnrecognizedLinkedID, nil)
	}
}

// receiveAnswer takes an answer that class 1 and one other class allow.
func (t *Transaction) receiveAnswer(c *Component, other Class, unknown, unexpected Problem) {
	switch inv := t.invocation(c.InvokeID); {
	case inv == nil:
		t.Reject(c.InvokeID, unknown)
		t.user.Unmatched(c, unknown, nil)
	case inv.class != ReportsBoth && inv.class != other:
		t.Cancel(inv)
		t.Reject(c.InvokeID, unexpected)
		inv.invoker.Misanswered(unexpected)
	default:
		if c.Type != ReturnResultNotLast {
			t.Cancel(inv)
		}
		inv.invoker.Answered(c)
	}
}

// receiveFaulty rejects a component that could not be decoded, unless it is a Reject: two peers must
// not reject each other's rejects for ever.
func (t *Transaction) receiveFaulty(fault *DecodeError) {
	c := fault.component
	if c.Type != Reject {
		t.Reply(&Component{Type: Reject, InvokeID: c.InvokeID, NoInvokeID: c.NoInvokeID, Problem: c.Problem})
	}
	t.user.Unmatched(c, c.Problem, fault)
}
