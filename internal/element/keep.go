package element

import (
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
)

// Keeper is a node that keeps something beyond the life of the process, if that has a state file.
type Keeper interface {
	Node
	// Restore reads what Base.Disk has of the node, and saves there from then on. It comes before the loop runs.
	Restore() error
}

// ServeKept is Serve for an operation that changes what the node keeps. While that cannot be done, the operation
// fails, even if it had begun before.
func ServeKept[A, R any](b *Base, op gsmmap.Op[A, R], fn func(*dialogue.Dialogue, *A) (*R, error)) {
	Serve(b, op, func(d *dialogue.Dialogue, arg *A) (res *R, err error) {
		if b.Disk.Err() == nil {
			res, err = fn(d, arg)
		}
		if b.Disk.Err() != nil {
			return nil, gsmmap.ErrSystemFailure
		}
		return res, err
	})
}
