package gsmmap

import (
	"slices"
	"strconv"
	"time"

	"coresim/internal/asn"
)

// OpCode is an operation's local code. Its meaning can depend on the version: 46 is forwardSM
// before version 3, and mo-ForwardSM from then on.
type OpCode int

// String returns the operation's newest name, or else the number.
func (c OpCode) String() string {
	if op := OperationByCode(c, NewestVersion); op != nil {
		return op.Name()
	}
	return strconv.Itoa(int(c))
}

// Class says which outcomes an operation reports (ITU-T Q.771, 2.3.1.3).
type Class uint8

// The classes of operation.
const (
	Class1 Class = 1 + iota // success and failure
	Class2                  // failure only
	Class3                  // success only
	Class4                  // neither
)

// Timer is the class of an operation's timer (TS 29.002, 17.1.2).
type Timer uint8

// The timer classes. processUnstructuredSS-Request alone has a fixed time.
const (
	TimerShort Timer = iota
	TimerMedium
	TimerMediumLong
	TimerLong
	TimerTenMinutes
)

type timerRange struct {
	name              string
	shortest, longest time.Duration
}

var timers = [...]timerRange{
	TimerShort:      {"s", 3 * time.Second, 10 * time.Second},
	TimerMedium:     {"m", 15 * time.Second, 30 * time.Second},
	TimerMediumLong: {"ml", time.Minute, 10 * time.Minute},
	TimerLong:       {"l", 28 * time.Hour, 38 * time.Hour},
	TimerTenMinutes: {"10", 10 * time.Minute, 10 * time.Minute},
}

// Range returns the times that the standard allows.
func (t Timer) Range() (shortest, longest time.Duration) {
	return timers[t].shortest, timers[t].longest
}

// String returns the standard's letters: s, m, ml or l; or 10 for ten minutes.
func (t Timer) String() string { return timers[t].name }

// Operation describes an operation in the form of one or more versions.
type Operation struct {
	def              *asn.Operation
	timer            Timer
	argument, result *Parameter
}

// Op is an operation with the Go types of its argument and result: [None] where it has none.
// *A and *R are Values.
type Op[A, R any] struct{ *Operation }

func newOperation(def *asn.Operation, newArgument, newResult func() Value) *Operation {
	timer := slices.IndexFunc(timers[:], func(t timerRange) bool { return t.name == def.Timer })
	return &Operation{def, Timer(timer), newParameter(def.Argument, newArgument), newParameter(def.Result, newResult)}
}

// Code returns the local code.
func (o *Operation) Code() OpCode { return OpCode(o.def.Code) }

// Name returns the standard's name, such as updateLocation.
func (o *Operation) Name() string { return o.def.Name }

// String returns the name.
func (o *Operation) String() string { return o.def.Name }

// Class returns which outcomes the operation reports.
func (o *Operation) Class() Class {
	switch fails := len(o.def.Errors) > 0; {
	case o.def.ReturnsResult && fails:
		return Class1
	case fails:
		return Class2
	case o.def.ReturnsResult:
		return Class3
	}
	return Class4
}

// Timer returns the class of the timer that waits for the outcome.
func (o *Operation) Timer() Timer { return o.timer }

// Argument returns the form of the argument, or nil if there is none.
func (o *Operation) Argument() *Parameter { return o.argument }

// Result returns the form of the result, or nil if there is none or it is always empty.
func (o *Operation) Result() *Parameter { return o.result }

// Errors returns the errors that the operation may report.
func (o *Operation) Errors() []ErrorCode { return codes[ErrorCode](o.def.Errors) }

// Reports reports whether an error is among the operation's.
func (o *Operation) Reports(code ErrorCode) bool { return slices.Contains(o.def.Errors, int(code)) }

// Linked returns the operations that the performer may invoke as linked to this one.
func (o *Operation) Linked() []OpCode { return codes[OpCode](o.def.Linked) }

func codes[C ~int](numbers []int) []C {
	var list []C
	for _, n := range numbers {
		list = append(list, C(n))
	}
	return list
}
