package invoke

import (
	"fmt"
	"time"

	"coresim/internal/element"
	"coresim/internal/kernel/sim"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/embedded"
	"coresim/internal/stack/maptree"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/tcap"
)

// Do invokes an operation, and waits for its outcome as long as the operation's timer runs, or limit if that
// is shorter and not 0. Without a limit, it does not sit out a timer that is meant to last a whole call, or
// one whose end is the only sign of success.
func Do(b *element.Base, d *dialogue.Dialogue, op *gsmmap.Operation, arg gsmmap.Value, limit time.Duration) (gsmmap.Value, error) {
	unconfirmed := op.Class() == gsmmap.Class4
	switch {
	case limit > 0:
	case unconfirmed:
		limit, _ = gsmmap.TimerShort.Range()
	case op.Timer() == gsmmap.TimerLong:
		_, limit = gsmmap.TimerMedium.Range()
	default:
		return d.Invoke(op, arg)
	}
	var outcome sim.Waiter
	request := d.Start(op, arg)
	request.Then(func(gsmmap.Value, error) { outcome.Wake() })
	if b.Scope.WaitFor(&outcome, limit) || request.Done() {
		return request.Wait()
	}
	if unconfirmed {
		d.Release()
		return nil, nil
	}
	d.Abort(dialogue.AbortRemoteOperationsFailure)
	return nil, d.Advised(fmt.Errorf("%w: %v did not answer %s within %v", dialogue.ErrTimeout, d.Peer(), op.Name(), limit))
}

// Explained returns the fields of a value as a trace shows them, with any short message or USSD string in the clear.
func Explained(op *gsmmap.Operation, kind tcap.ComponentType, v gsmmap.Value) *tree.Node {
	n := treeOf(v)
	embedded.Carrier{Operation: op.Name(), Type: kind}.Explain(n)
	return n
}

// Agree returns a handler that accepts whatever the peer invokes back, with the least result. Where a
// person would have to type something, a password or a USSD reply, it takes the next of answers.
func Agree(b *element.Base, names Directory, answers []string) dialogue.Handler {
	return func(_ *dialogue.Dialogue, op *gsmmap.Operation, _ gsmmap.Value) (gsmmap.Value, error) {
		var result *tree.Node
		switch typed := op.Code() == gsmmap.OpGetPassword || op.Code() == gsmmap.OpUnstructuredSSRequest; {
		case typed && len(answers) > 0:
			result, answers = tree.NewString("", answers[0]), answers[1:]
		case !op.Result().Optional():
			result = maptree.FormOf(op.Result()).Least()
		}
		return Reader(b, names).Read(op.Result(), result)
	}
}
