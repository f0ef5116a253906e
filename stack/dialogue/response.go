package dialogue

import (
	"cmp"
	"errors"
	"fmt"

	"coresim/internal/kernel/event"
	"coresim/internal/stack/mapcontext"
	"coresim/stack/gsmmap"
	"coresim/stack/tcap"
)

// respond queues what a handler returned, as far as the operation's class reports it (15.6.3).
func (j *job) respond(result gsmmap.Value, err error) {
	d, class := j.dialogue, classOf(j.form.wire)
	d.provider.watchdog.touch(d)
	// Version 1 ends the dialogue of a class 4 operation by prearrangement.
	d.withheld = class == tcap.ReportsNothing && d.version() == 1 && !d.confirmed
	if err == nil && (class == tcap.ReportsBoth || class == tcap.ReportsSuccess) {
		err = j.queueResult(tcap.ReturnResultLast, result)
	}
	if err != nil {
		j.respondError(err, class)
	}
}

func (j *job) queueResult(kind tcap.ComponentType, result gsmmap.Value) error {
	d := j.dialogue
	if form := j.op.Result(); result == nil && !form.Optional() && !d.provider.cfg.AnyError {
		result = form.New() // which will do if all its fields are optional, and else says what is missing
	}
	result, err := j.form.result.down(d, result)
	if err == nil {
		err = j.reply(kind, result)
	}
	if err != nil {
		return fmt.Errorf("its result cannot be sent in version %d: %w", d.context.Version, err)
	}
	return nil
}

// reply queues a result that is in the form of the wire.
func (j *job) reply(kind tcap.ComponentType, result gsmmap.Value) (err error) {
	c := tcap.Component{Type: kind, InvokeID: j.id, Code: tcap.Code{Local: mapcontext.Local(j.form.wire.Code())}}
	if c.Parameter, err = j.dialogue.provider.encode(result); err == nil {
		j.dialogue.tc.Reply(&c)
	}
	return err
}

func (j *job) respondError(err error, class tcap.Class) {
	d := j.dialogue
	var problem rejection
	var failure *gsmmap.Error
	switch {
	case errors.Is(err, ErrSilence):
		d.withheld = true
		return
	case errors.As(err, &problem):
		d.reject(j.id, tcap.Problem(problem), j.op.Name()+", as its handler asks")
		return
	case errors.As(err, &failure) && d.provider.cfg.AnyError && j.queueError(failure) == nil:
		return
	case class == tcap.ReportsSuccess || class == tcap.ReportsNothing:
		d.notef(event.Info, "%s failed, which its class does not report: %v", j.op.Name(), err)
		return
	case failure == nil:
	case j.allows(failure):
		fault := j.queueError(failure)
		if fault == nil {
			return
		}
		err = fmt.Errorf("%w, which cannot be sent: %w", err, fault)
	case errors.Is(failure, gsmmap.ErrResourceLimitation):
		d.reject(j.id, tcap.InvokeResourceLimitation, j.op.Name()+", as its handler asks")
		return
	}
	if j.allows(gsmmap.ErrSystemFailure) && j.queueError(gsmmap.ErrSystemFailure) == nil {
		d.notef(event.Info, "%s is answered with systemFailure for: %v", j.op.Name(), err)
		return
	}
	d.notef(event.Abort, "%s has no error that stands for: %v", j.op.Name(), err)
	d.Abort(AbortAssociatedProcedureFailure)
}

func (j *job) onTheWire(failure *gsmmap.Error) *gsmmap.Error {
	return errorFor(failure, j.op, j.form.wire, j.dialogue.context.Version)
}

func (j *job) allows(failure *gsmmap.Error) bool { return j.onTheWire(failure) != nil }

func (j *job) queueError(failure *gsmmap.Error) (err error) {
	d := j.dialogue
	failure = cmp.Or(j.onTheWire(failure), failure)
	c := tcap.Component{Type: tcap.ReturnError, InvokeID: j.id, Code: tcap.Code{Local: mapcontext.Local(failure.Code)}}
	param := errorParameter(failure, d.context.Version)
	if param != nil && !d.provider.cfg.AnyError && !gsmmap.ErrorByCode(failure.Code, d.context.Version).Parameter().Takes(param) {
		return fmt.Errorf("a %T is not its parameter", param)
	}
	if c.Parameter, err = d.provider.encode(param); err == nil {
		d.tc.Reply(&c)
	}
	return err
}

// sendPartial is the function SendPartial for any operation. Each part must be a value of the
// result's type by itself.
func (d *Dialogue) sendPartial(op *gsmmap.Operation, part gsmmap.Value) error {
	j := d.jobs
	for j != nil && j.op != op {
		j = j.next
	}
	switch {
	case d.ended:
		return d.failure()
	case j == nil || part == nil:
		return fmt.Errorf("a partial result of %s needs a value, and a handler at work", op.Name())
	}
	if err := j.queueResult(tcap.ReturnResultNotLast, part); err != nil {
		return err
	}
	d.Flush()
	return d.err
}
