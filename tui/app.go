package tui

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/gdamore/tcell/v2"
	"github.com/rivo/tview"

	"coresim/tui/internal/model"
	"coresim/tui/internal/render"
)

const (
	// frameTime is the least time between two redraws that no key has asked for.
	frameTime = 50 * time.Millisecond
	// wallTurn is the longest that a key waits for a network on the wall clock.
	wallTurn = 20 * time.Millisecond
	// letterGap is the longest time between two letters of a word.
	letterGap  = 400 * time.Millisecond
	wheelLines = 3
)

// app runs a ui. Its session advances on one goroutine and tview's events come on another, so they take
// turns. A slow terminal holds up no node, because writing to it needs no turn.
type app struct {
	*tview.Box
	tv     *tview.Application
	ui     *ui
	colour bool
	frame  *render.Frame

	turn  chan struct{} // holds a token while somebody has the turn; unlike a mutex, it is fair
	wake  chan struct{} // the user has done something
	dirty chan struct{} // the session has moved
}

// started is a screen that tview must not start again, which would also swallow the error.
type started struct{ tcell.Screen }

func (started) Init() error { return nil }

func newApp(u *ui, screen tcell.Screen, colour bool) *app {
	a := &app{
		Box: tview.NewBox(), tv: tview.NewApplication(), ui: u, colour: colour,
		turn: make(chan struct{}, 1), wake: make(chan struct{}, 1), dirty: make(chan struct{}, 1),
	}
	u.soon = func(act func()) { time.AfterFunc(letterGap, func() { a.inTurn(act); signal(a.dirty) }) }
	for symbol, ascii := range render.Fallbacks {
		screen.RegisterRuneFallback(symbol, ascii)
	}
	screen.EnableMouse(tcell.MouseButtonEvents)
	a.tv.SetScreen(started{screen}).EnablePaste(true).SetRoot(a, true).SetInputCapture(func(e *tcell.EventKey) *tcell.EventKey {
		a.act(func() { u.press(e) })
		return nil
	})
	return a
}

func (a *app) run(parent context.Context) error {
	ctx, quit := context.WithCancel(parent)
	defer quit()
	a.ui.quit = quit
	driven := make(chan error, 1)
	go func() {
		defer quit()
		driven <- a.drive(ctx)
	}()
	go a.redraw(ctx)
	err := a.tv.Run()
	quit()
	if fault := <-driven; fault != nil {
		return fault
	}
	if err != nil {
		return err
	}
	return parent.Err()
}

func (a *app) inTurn(fn func()) {
	a.turn <- struct{}{}
	defer func() { <-a.turn }()
	fn()
}

// act is inTurn for something that the user does.
func (a *app) act(fn func()) {
	a.inTurn(fn)
	signal(a.wake)
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

// drive advances the session until ctx ends.
func (a *app) drive(ctx context.Context) (err error) {
	defer func() {
		if v := recover(); v != nil { // so that the terminal is put back first
			err = fmt.Errorf("coresim itself is at fault: %v\n%s", v, debug.Stack())
		}
	}()
	for last := time.Now(); ctx.Err() == nil; {
		progress := model.AtRest
		a.inTurn(func() {
			if s := a.ui.session; s != nil {
				turn, cancel := context.WithTimeout(ctx, wallTurn)
				defer cancel()
				now, before := time.Now(), s.Version()
				if progress, last = s.Advance(turn, now.Sub(last)), now; s.Version() != before {
					signal(a.dirty)
				}
				a.ui.course.noteProgress()
			}
		})
		var due <-chan time.Time
		switch progress {
		case model.Now:
			continue
		case model.Later:
			due = time.After(frameTime)
		}
		select {
		case <-due:
		case <-a.wake:
		case <-ctx.Done():
		}
		if progress == model.AtRest {
			last = time.Now()
		}
	}
	return nil
}

// redraw shows what the session does, at a bounded rate, and in the end stops tview.
func (a *app) redraw(ctx context.Context) {
	defer a.tv.QueueUpdate(a.tv.Stop)
	for {
		select {
		case <-ctx.Done():
			return
		case <-a.dirty:
			a.tv.QueueUpdateDraw(func() {})
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(frameTime):
		}
	}
}

// Draw implements tview.Primitive.
func (a *app) Draw(screen tcell.Screen) {
	a.inTurn(func() {
		frame, canvas := render.NewFrame(screen, a.colour)
		a.frame = frame
		if a.ui.draw(canvas); a.ui.moving {
			signal(a.dirty)
		}
	})
}

// MouseHandler implements tview.Primitive.
func (a *app) MouseHandler() func(tview.MouseAction, *tcell.EventMouse, func(tview.Primitive)) (bool, tview.Primitive) {
	return func(action tview.MouseAction, e *tcell.EventMouse, _ func(tview.Primitive)) (bool, tview.Primitive) {
		switch x, y := e.Position(); action {
		case tview.MouseLeftDown:
			a.act(func() { a.frame.Click(x, y) })
		case tview.MouseScrollUp:
			a.act(func() { a.frame.Wheel(x, y, -wheelLines) })
		case tview.MouseScrollDown:
			a.act(func() { a.frame.Wheel(x, y, wheelLines) })
		default:
			return false, nil
		}
		return true, nil
	}
}

// PasteHandler implements tview.Primitive.
func (a *app) PasteHandler() func(string, func(tview.Primitive)) {
	return func(text string, _ func(tview.Primitive)) { a.act(func() { a.ui.prompt.paste(text) }) }
}
