package dialogue

import (
	"errors"
	"fmt"

	"coresim/internal/kernel/event"
	"coresim/internal/stack/mapcontext"
	"coresim/stack/gsmmap"
	"coresim/stack/tcap"
)

// maxResultParts bounds the partial results of one operation.
const maxResultParts = 32

// invoker is a Request as TCAP sees it.
type invoker Request

// Answered takes a response (15.6.4).
func (i *invoker) Answered(c *tcap.Component) {
	r := (*Request)(i)
	switch c.Type {
	case tcap.Reject:
		d := r.dialogue
		d.provider.stats.Rejects++
		d.notef(event.Reject, "the peer rejected %s with %v", r.op.Name(), c.Problem)
		r.fail(&RejectError{Problem: c.Problem}, NoticeResponseRejectedByPeer)
	case tcap.ReturnError:
		r.takeError(c)
	default:
		r.takeResult(c)
	}
}

// Misanswered takes an answer that the operation's class rules out (15.6.4.6).
func (i *invoker) Misanswered(problem tcap.Problem) {
	r := (*Request)(i)
	r.dialogue.provider.stats.Rejects++
	detail := fmt.Sprintf("%s is of class %d", r.op.Name(), r.class)
	r.dialogue.notef(event.Reject, "rejected with %v: %s", problem, detail)
	r.fail(&RejectError{Problem: problem, Detail: detail}, NoticeAbnormalEventFromPeer)
}

// Expired takes the end of the invoke timer (15.6.4.7).
func (i *invoker) Expired() {
	r := (*Request)(i)
	d := r.dialogue
	switch {
	case r.done:
		return
	case r.class == tcap.ReportsFailure && !d.inCAP() || r.class == tcap.ReportsNothing:
		r.finish(nil, nil)
	default:
		limit := d.provider.cfg.Timers.of(r.op)
		d.expired(r.op.Name(), limit)
		r.finish(nil, fmt.Errorf("%w: %v did not answer %s within %v", ErrTimeout, d.Peer(), r.op.Name(), limit))
	}
	d.settle()
}

// fail gives the operation an error, or if nobody waits for one any more, its dialogue a notice.
func (r *Request) fail(err error, notice Notice) {
	if r.done {
		r.dialogue.notice(notice)
		return
	}
	r.dialogue.tc.Cancel(&r.invocation)
	r.answered, r.err = true, err
}

func (r *Request) rejectAnswer(c *tcap.Component, problem tcap.Problem, format string, args ...any) {
	detail := fmt.Sprintf(format, args...)
	r.dialogue.reject(c.InvokeID, problem, detail)
	r.fail(&RejectError{Problem: problem, Detail: detail}, NoticeAbnormalEventFromPeer)
}

// takeResult takes a result or a part of one (15.6.4.1, 15.6.4.2).
func (r *Request) takeResult(c *tcap.Component) {
	if err := r.addResult(c); err != nil {
		r.rejectAnswer(c, tcap.MistypedResult, "the result of %s: %v", r.op.Name(), err)
		return
	}
	if c.Type == tcap.ReturnResultNotLast {
		return
	}
	result, err := r.form.result.up(r.dialogue, r.result)
	if _, failed := errors.AsType[*gsmmap.Error](err); err != nil && !failed {
		r.rejectAnswer(c, tcap.MistypedResult, "the result of %s: %v", r.form.wire.Name(), err)
		return
	}
	r.answered, r.result, r.err = true, result, err
}

func (r *Request) addResult(c *tcap.Component) error {
	wire := r.form.wire
	if r.parts++; r.parts > maxResultParts {
		return fmt.Errorf("it has more than %d parts", maxResultParts)
	}
	if len(c.Parameter) == 0 {
		if c.Type == tcap.ReturnResultLast && r.result == nil && !wire.Result().Optional() {
			return errMissing
		}
		return nil
	}
	if c.Code.Global != "" || c.Code.Local != mapcontext.Local(wire.Code()) {
		return fmt.Errorf("it has the code of another operation, %v", c.Code)
	}
	part := newValue(wire.Result())
	err := r.dialogue.decode(c.Parameter, part, wire.Name())
	if err == nil && r.result != nil {
		return joinParts(r.result, part)
	}
	r.result = part
	return err
}

// takeError takes an error (15.6.4.3).
func (r *Request) takeError(c *tcap.Component) {
	d, wire := r.dialogue, r.form.wire
	failure := &gsmmap.Error{Code: mapcontext.Code[gsmmap.ErrorCode](c.Code.Local, d.inCAP())}
	kind := gsmmap.ErrorByCode(failure.Code, d.context.Version)
	switch {
	case c.Code.Global != "" || kind == nil:
		r.rejectAnswer(c, tcap.UnrecognizedError, "error %v, in answer to %s, is not one of %s's", c.Code, r.op.Name(), d.protocol())
		return
	case !wire.Reports(failure.Code):
		r.rejectAnswer(c, tcap.UnexpectedError, "%s cannot fail with %v", wire.Name(), failure.Code)
		return
	}
	var err error
	param, required := newValue(kind.Parameter()), !kind.Parameter().Optional()
	if len(c.Parameter) > 0 {
		failure.Param, err = param, d.decode(c.Parameter, param, failure.Code.String())
		// Equipment that has both versions is apt to use the newer parameter in either.
		newer := newValue(gsmmap.ErrorByCode(failure.Code, gsmmap.NewestVersion).Parameter())
		if err != nil && d.version() < 3 && d.decode(c.Parameter, newer, failure.Code.String()) == nil {
			failure.Param, err = newer, nil
		}
	} else if required {
		err = errMissing
	}
	if err != nil {
		r.rejectAnswer(c, tcap.MistypedErrorParameter, "the parameter of %v: %v", failure.Code, err)
		return
	}
	if d.version() < 3 && !isOlder(r.op) {
		failure = errorUp(r.op, failure)
	}
	if r.done {
		d.notef(event.Reject, "the peer answered %s with %v", r.op.Name(), failure)
	}
	r.fail(failure, NoticeResponseRejectedByPeer)
}
