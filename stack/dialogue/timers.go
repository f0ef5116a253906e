package dialogue

import (
	"cmp"
	"time"

	"coresim/stack/gsmmap"
)

// Timers are a node's time limits. One that is zero has its default: for a class of operations, the
// longest time that 17.1.2 allows.
type Timers struct {
	Short, Medium, MediumLong, Long time.Duration
	// Watchdog is how long a dialogue may be idle with no operation under way. The default is that
	// of MediumLong.
	Watchdog time.Duration
	// Operations overrides the class of single operations, named in their newest form.
	Operations map[*gsmmap.Operation]time.Duration
}

func longest(class gsmmap.Timer) time.Duration {
	_, limit := class.Range()
	return limit
}

func (t Timers) withDefaults() Timers {
	t.Short = cmp.Or(t.Short, longest(gsmmap.TimerShort))
	t.Medium = cmp.Or(t.Medium, longest(gsmmap.TimerMedium))
	t.MediumLong = cmp.Or(t.MediumLong, longest(gsmmap.TimerMediumLong))
	t.Long = cmp.Or(t.Long, longest(gsmmap.TimerLong))
	t.Watchdog = cmp.Or(t.Watchdog, longest(gsmmap.TimerMediumLong))
	return t
}

// of returns how long to wait for the outcome of op.
func (t *Timers) of(op *gsmmap.Operation) time.Duration {
	if limit := t.Operations[op]; limit > 0 {
		return limit
	}
	switch class := op.Timer(); class {
	case gsmmap.TimerShort:
		return t.Short
	case gsmmap.TimerMedium:
		return t.Medium
	case gsmmap.TimerMediumLong:
		return t.MediumLong
	case gsmmap.TimerLong:
		return t.Long
	default:
		return longest(class)
	}
}
