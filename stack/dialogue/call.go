package dialogue

import (
	"fmt"

	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
)

// Call opens a dialogue, invokes one operation, waits for its outcome and closes the dialogue.
func Call[A, R any](p *Provider, to sccp.Address, id gsmmap.ContextID, op gsmmap.Op[A, R], arg *A) (*R, error) {
	d := p.Open(to, id)
	defer d.Close()
	return Invoke(d, op, arg)
}

// Invoke sends an operation, along with whatever is queued, and waits for its outcome. Without an
// error the result is never nil: where the peer sent none, it is the zero value.
func Invoke[A, R any](d *Dialogue, op gsmmap.Op[A, R], arg *A) (*R, error) {
	return resultOf[R](d.Invoke(op.Operation, valueOf(arg)))
}

// Start queues an operation and returns at once. Operations started in one step travel in one
// message. arg must not change until the peer has accepted the dialogue, since a fallback sends it again.
func Start[A, R any](d *Dialogue, op gsmmap.Op[A, R], arg *A) Pending[R] {
	return Pending[R]{d.Start(op.Operation, valueOf(arg))}
}

// Pending is a Request with the type of its result.
type Pending[R any] struct{ request *Request }

// Wait is Request.Wait.
func (p Pending[R]) Wait() (*R, error) { return resultOf[R](p.request.Wait()) }

// Done is Request.Done.
func (p Pending[R]) Done() bool { return p.request.Done() }

// Then is Request.Then.
func (p Pending[R]) Then(fn func(*R, error)) {
	p.request.Then(func(v gsmmap.Value, err error) { fn(resultOf[R](v, err)) })
}

// Handle has fn perform op, in every dialogue that has no handler of its own for it. Each invoke is a
// procedure; those of one dialogue start in order of arrival. arg is never nil.
//
// What fn returns is the answer: a result, which may be nil where the operation can do without, a
// *gsmmap.Error, ErrSilence, or an error from Reject. Any other error, and a *gsmmap.Error that op
// does not list, goes out as systemFailure, or if op lacks that too, as an abort.
func Handle[A, R any](p *Provider, op gsmmap.Op[A, R], fn func(d *Dialogue, arg *A) (*R, error)) {
	p.handlers[op.Operation] = typedHandler[A, R](fn)
}

// HandleIn is Handle for one dialogue.
func HandleIn[A, R any](d *Dialogue, op gsmmap.Op[A, R], fn func(d *Dialogue, arg *A) (*R, error)) {
	d.bind(binding{op.Operation, typedHandler[A, R](fn)})
}

// SendPartial lets the handler of op send a part of its result ahead of the rest (15.6.3).
func SendPartial[A, R any](d *Dialogue, op gsmmap.Op[A, R], part *R) error {
	return d.sendPartial(op.Operation, valueOf(part))
}

type typedHandler[A, R any] func(*Dialogue, *A) (*R, error)

func (fn typedHandler[A, R]) perform(d *Dialogue, _ *gsmmap.Operation, arg gsmmap.Value) (gsmmap.Value, error) {
	typedArg, err := typed[A](arg)
	if err != nil {
		return nil, err
	}
	result, err := fn(d, typedArg)
	return valueOf(result), err
}

// valueOf returns nil for a nil pointer, and for the absence of a parameter.
func valueOf[T any](p *T) gsmmap.Value {
	if _, none := any(p).(*gsmmap.None); none || p == nil {
		return nil
	}
	return any(p).(gsmmap.Value)
}

// typed returns the zero value for nil, and decodes an older form that was kept as its bytes.
func typed[T any](v gsmmap.Value) (*T, error) {
	if t, ok := any(v).(*T); ok && t != nil {
		return t, nil
	}
	t := new(T)
	switch v := v.(type) {
	case nil, *gsmmap.None:
		return t, nil
	case *gsmmap.Encoded:
		_, err := gsmmap.Decode(v.Bytes, any(t).(gsmmap.Value))
		return t, err
	}
	return nil, fmt.Errorf("a %T is given for a %T", v, t)
}

func resultOf[R any](v gsmmap.Value, err error) (*R, error) {
	if err != nil {
		return nil, err
	}
	return typed[R](v)
}
