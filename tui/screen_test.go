package tui

import (
	"context"
	"errors"
	"regexp"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gdamore/tcell/v2"

	"coresim/internal/drive/scenario"
	"coresim/internal/network"
	"coresim/topology"
	"coresim/tui/internal/model"
)

// cell is one place of a drawn screen.
type cell struct {
	text  string // empty in the right half of a wide character
	style tcell.Style
}

// display is a simulated screen that keeps what was last shown, for another goroutine to read.
type display struct {
	tcell.SimulationScreen
	mu     sync.Mutex
	cells  [][]cell
	shows  int
	change chan struct{}
}

func (d *display) Show() {
	width, height := d.Size()
	cells := make([][]cell, height)
	for y := range cells {
		cells[y] = make([]cell, width)
		for x := 0; x < width; {
			text, style, wide := d.Get(x, y)
			cells[y][x] = cell{text, style}
			x += max(wide, 1)
		}
	}
	d.mu.Lock()
	d.cells, d.shows = cells, d.shows+1
	d.mu.Unlock()
	signal(d.change)
}

func (d *display) last() (cells [][]cell, shows int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.cells, d.shows
}

// user works the whole program through its keyboard, its mouse and its screen.
type user struct {
	*testing.T
	app     *app
	display *display
	ended   chan error
	// bubbled is set under synctest, whose clock jumps when every goroutine waits.
	bubbled bool
}

type size struct{ width, height int }

var small, large = size{80, 24}, size{160, 50}

func builtin() model.Setup {
	return model.Setup{Network: topology.Builtin(), Options: network.Options{Seed: 1}}
}

func scenarioOf(t *testing.T, text string) model.Setup {
	t.Helper()
	s, err := scenario.Parse("test.yaml", []byte(text), scenario.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return model.Setup{Network: s.Network, Options: network.Options{Seed: 1}, Scenario: s, ScenarioText: []byte(text)}
}

func sitDown(t *testing.T, u *ui, s size, colour bool) *user {
	d := &display{SimulationScreen: tcell.NewSimulationScreen("UTF-8"), change: make(chan struct{}, 1)}
	if err := d.Init(); err != nil {
		t.Fatal(err)
	}
	d.SetSize(s.width, s.height)
	me := &user{T: t, app: newApp(u, d, colour), display: d, ended: make(chan error, 1)}
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		defer close(me.ended)
		me.ended <- me.app.run(ctx)
	}()
	t.Cleanup(func() {
		cancel()
		if err := <-me.ended; err != nil && !errors.Is(err, context.Canceled) {
			t.Error(err)
		}
		if u.session != nil {
			u.session.Close()
		}
	})
	return me
}

// useUI runs a test on a clock of its own, so that no real time is spent waiting.
func useUI(t *testing.T, s size, colour bool, build func(*testing.T) *ui, test func(*user)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		me := sitDown(t, build(t), s, colour)
		me.bubbled = true
		me.settle()
		test(me)
	})
}

func live(setup model.Setup) func(*testing.T) *ui {
	return func(t *testing.T) *ui {
		u, err := newLiveUI(setup)
		if err != nil {
			t.Fatal(err)
		}
		return u
	}
}

// use is useUI on the built-in network at top speed, after some commands.
func use(t *testing.T, s size, commands string, test func(*user)) {
	t.Helper()
	useUI(t, s, true, live(builtin()), func(me *user) {
		me.run("speed max")
		for line := range strings.SplitSeq(commands, ";") {
			me.run(line)
		}
		test(me)
	})
}

// pass lets time go by on the test's clock.
func (me *user) pass(d time.Duration) {
	<-time.After(d)
	synctest.Wait()
}

// settle waits until the screen has stood still for a while.
func (me *user) settle() {
	me.Helper()
	if !me.bubbled {
		return
	}
	synctest.Wait()
	for range 100 {
		_, before := me.display.last()
		if me.pass(time.Second); me.shows() == before {
			return
		}
	}
	me.Fatalf("the screen does not come to rest:\n%s", me.text())
}

func (me *user) shows() int {
	_, shows := me.display.last()
	return shows
}

// send presses keys by their names, and does not wait for what they set off.
func (me *user) send(keys ...string) {
	for _, name := range keys {
		me.display.PostEventWait(keyEvent(name)) //nolint:staticcheck // the queue is being read
	}
}

func keyEvent(name string) *tcell.EventKey {
	for key, known := range tcell.KeyNames {
		if known == name {
			return tcell.NewEventKey(key, 0, tcell.ModNone)
		}
	}
	return tcell.NewEventKey(tcell.KeyRune, []rune(strings.Replace(name, "Space", " ", 1))[0], tcell.ModNone)
}

func (me *user) press(keys ...string) {
	me.Helper()
	for _, key := range keys {
		me.send(key)
		me.settle()
	}
}

func (me *user) typeText(text string) {
	me.send(strings.Split(text, "")...)
	me.settle()
}

// enter pastes a line, which costs one drawing and not one for each letter.
func (me *user) enter(line string) {
	me.display.PostEventWait(tcell.NewEventPaste(true)) //nolint:staticcheck // as in send
	me.send(strings.Split(line, "")...)
	me.display.PostEventWait(tcell.NewEventPaste(false)) //nolint:staticcheck // as in send
	me.send("Enter")
}

func (me *user) run(line string) {
	me.Helper()
	if line != "" {
		me.enter(line)
		me.settle()
	}
}

func (me *user) resize(s size) {
	me.app.tv.QueueUpdate(func() { me.display.SetSize(s.width, s.height) })
	me.display.PostEventWait(tcell.NewEventResize(s.width, s.height)) //nolint:staticcheck // as in send
	me.settle()
}

func (me *user) text() string {
	cells, _ := me.display.last()
	var text strings.Builder
	for _, row := range cells {
		text.WriteString(strings.TrimRight(textOf(row), " ") + "\n")
	}
	return text.String()
}

func textOf(cells []cell) string {
	var text strings.Builder
	for _, c := range cells {
		text.WriteString(c.text)
	}
	return text.String()
}

// has takes "…" in a pattern for anything within a line, and a space for any white space.
func (me *user) has(pattern string) bool {
	return regexp.MustCompile(strings.NewReplacer("…", ".*", " ", `\s+`).Replace(regexp.QuoteMeta(pattern))).MatchString(me.text())
}

func (me *user) see(patterns ...string) {
	me.Helper()
	for _, pattern := range patterns {
		if !me.has(pattern) {
			me.Fatalf("%q is not on the screen:\n%s", pattern, me.text())
		}
	}
}

func (me *user) miss(patterns ...string) {
	me.Helper()
	for _, pattern := range patterns {
		if me.has(pattern) {
			me.Fatalf("%q is on the screen:\n%s", pattern, me.text())
		}
	}
}

// await is see for a UI on the real clock.
func (me *user) await(pattern string) {
	me.Helper()
	for limit := time.After(time.Minute); !me.has(pattern); {
		select {
		case <-me.display.change:
		case <-limit:
			me.Fatalf("%q does not come:\n%s", pattern, me.text())
		}
	}
}

// find returns the first place where a text starts.
func (me *user) find(text string) (x, y int, style tcell.Style) {
	me.Helper()
	cells, _ := me.display.last()
	for y, row := range cells {
		for x := range row {
			if strings.Contains(textOf(row), text) && strings.HasPrefix(textOf(row[x:]), text) {
				return x, y, row[x].style
			}
		}
	}
	me.Fatalf("%q is not on the screen:\n%s", text, me.text())
	return 0, 0, tcell.StyleDefault
}

func (me *user) styleOf(text string) tcell.Style {
	me.Helper()
	_, _, style := me.find(text)
	return style
}

func (me *user) mouse(text string, button tcell.ButtonMask) {
	me.Helper()
	x, y, _ := me.find(text)
	me.display.InjectMouse(x, y, button, tcell.ModNone)
	me.display.InjectMouse(x, y, tcell.ButtonNone, tcell.ModNone)
	me.settle()
}

func (me *user) click(text string) {
	me.Helper()
	me.mouse(text, tcell.ButtonPrimary)
}

// inStyle returns the text of all cells in a style.
func (me *user) inStyle(style tcell.Style) string {
	cells, _ := me.display.last()
	var text strings.Builder
	for _, row := range cells {
		for _, c := range row {
			if c.style == style {
				text.WriteString(c.text)
			}
		}
	}
	return text.String()
}
