package sim

// Activity is a cause and all that follows from it. Each procedure, message and short timer belongs
// to the activity that was running when it began, which is how a scenario step knows that all it
// set off has ended while other traffic goes on. The nil activity is work that nobody waits for.
type Activity struct {
	loop     *Loop
	pending  int
	finished bool
	ended    bool
	onQuiet  func()
}

// NewActivity returns an activity with nothing in it.
func (l *Loop) NewActivity() *Activity { return &Activity{loop: l} }

// Activity returns the activity of the step that is running.
func (l *Loop) Activity() *Activity { return l.activity }

// Within calls fn, which must not block, so that what it starts belongs to a, which may be nil.
func (l *Loop) Within(a *Activity, fn func()) {
	outer := l.activity
	l.activity = a
	defer func() { l.activity = outer }()
	fn()
}

// SetAmbient gives a the work that has no cause on the loop: what is posted from sockets until a
// ends, and what long timers set off until a is finished.
func (l *Loop) SetAmbient(a *Activity) { l.ambient = a }

// Finish says that the procedure which began a has returned. The loop calls onQuiet, once, when
// nothing of a is left but long timers.
func (a *Activity) Finish(onQuiet func()) {
	a.finished, a.onQuiet = true, onQuiet
	// An empty step, so that an activity with nothing pending is looked at too.
	a.loop.enqueue(task{fn: func() {}, activity: a})
}

func (a *Activity) unfinished() bool { return a != nil && !a.finished }

func (a *Activity) hold() {
	if a != nil {
		a.pending++
	}
}

func (l *Loop) release(a *Activity) {
	if a == nil {
		return
	}
	a.pending--
	if a.pending == 0 && a.onQuiet != nil {
		l.settling = append(l.settling, a)
	}
}

// reportQuiet runs between steps, because within one an activity may be empty for a moment: an
// answer stops the invoke timer and only then wakes the procedure.
func (l *Loop) reportQuiet() {
	for len(l.settling) > 0 {
		a := l.settling[0]
		l.settling = l.settling[1:]
		if a.pending > 0 || a.ended {
			continue
		}
		onQuiet := a.onQuiet
		a.ended, a.onQuiet = true, nil
		if l.ambient == a {
			l.ambient = nil
		}
		l.call(nil, onQuiet)
	}
}
