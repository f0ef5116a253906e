package operator

import (
	"errors"

	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
)

// Outcome returns the one word for how a procedure ended: ok, a MAP error by its ASN.1 name, timeout,
// refused, unreachable or aborted.
func Outcome(err error) string {
	failure, isMAP := errors.AsType[*gsmmap.Error](err)
	switch {
	case err == nil:
		return "ok"
	case isMAP:
		return failure.Code.String()
	case errors.Is(err, dialogue.ErrTimeout):
		return "timeout"
	case errors.Is(err, dialogue.ErrRefused), errors.Is(err, dialogue.ErrRejected):
		return "refused"
	case errors.Is(err, dialogue.ErrUnreachable):
		return "unreachable"
	}
	return "aborted"
}

// ErrInvalid marks an operator's request that is wrong in itself, so that the network was not asked.
var ErrInvalid = errors.New("invalid")

type invalid struct{ error }

func (invalid) Is(target error) bool { return target == ErrInvalid }
