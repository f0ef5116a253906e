package tui

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/gdamore/tcell/v2"

	"coresim/internal/drive/command"
	"coresim/topology"
	"coresim/tui/internal/model"
	"coresim/tui/internal/render"
)

// Measures of the screen, in cells.
const (
	minWidth, minHeight = 50, 12
	tallBody            = 34 // from here on, the other panels have the ladder under them
	maxStatusRows       = 4
)

// panel is one of the views that take turns in the middle of the screen.
type panel interface {
	name() string
	draw(c render.Canvas)
	keys() keymap
}

// ui is the whole screen. It shows a session or else a capture.
type ui struct {
	session *model.Session
	capture *model.Capture
	title   string
	quit    func()
	soon    func(act func()) // acts when the next letter of a word would have been typed

	panels  []panel
	current panel
	ladder  *ladderPanel
	lab     *labPane
	course  *coursePanel
	prompt  *prompt
	sheet   *sheet // lies over the panel; may be nil

	opening *opening   // nil unless the last key was a letter
	leaving *departure // nil unless the user is being asked
	unsaved bool       // the user has done something since the last save
	labKey  string     // of the open lab, or empty

	moving  bool // the last drawing wants another
	cramped bool // the screen is small, as last drawn
	status  status
	chosen  string          // the subscriber that the panels are about; empty for the one last named
	written map[string]bool // files that this session has made, and may replace
}

// status is the last thing that the UI has to say.
type status struct {
	lead render.Line
	text string
}

func newUI(title string) *ui {
	u := &ui{title: title, soon: func(act func()) { act() }, written: map[string]bool{}}
	u.ladder, u.lab, u.prompt = newLadderPanel(u), &labPane{ui: u}, &prompt{ui: u}
	u.course = &coursePanel{ui: u, record: new(model.Record)}
	u.panels, u.current = []panel{u.ladder}, u.ladder
	return u
}

func newLiveUI(setup model.Setup) (*ui, error) {
	u := newUI("")
	return u, u.open(setup)
}

func newCaptureUI(title string, capture *model.Capture) *ui {
	u := newUI(title)
	u.capture, u.ladder.selected = capture, capture.Rows[0].Position
	if capture.Remark != "" {
		u.warn(capture.Remark)
	}
	return u
}

// open starts a session in place of the present one.
func (u *ui) open(setup model.Setup) error {
	s, err := model.Open(setup)
	if err != nil {
		return err
	}
	if u.session != nil {
		u.session.Close()
	}
	s.OnResult, s.OnError = u.showResult, u.prompt.giveBack
	u.session, u.title, u.chosen, u.status, u.sheet = s, "coresim", "", status{}, nil
	u.unsaved, u.labKey = false, ""
	if setup.Scenario != nil {
		u.title, u.labKey = cmp.Or(setup.Scenario.Title, u.title), (&model.LabFile{Scenario: setup.Scenario, Text: setup.ScenarioText}).Key()
	}
	u.ladder, u.lab = newLadderPanel(u), &labPane{ui: u}
	u.panels = []panel{u.ladder, &networkPanel{ui: u}, &registersPanel{ui: u}, &phonesPanel{ui: u}, &mapPanel{ui: u}, u.course, &diagramPanel{ui: u}}
	u.current = u.ladder
	if s.Lab != nil && s.Lab.HasLoad() { // as in the ladder of run, which the narration speaks of
		u.ladder.filterBy("!" + model.WordLoad)
	}
	return nil
}

func (u *ui) history() *model.History {
	if u.session == nil {
		return u.capture.History
	}
	return u.session.History
}

// resolve returns the name of the node or the subscriber that a word stands for, or "".
func (u *ui) resolve(word string) string {
	if u.session == nil {
		return u.capture.Resolve(word)
	}
	return u.session.Resolve(word)
}

func (u *ui) inLab() bool {
	return u.session != nil && u.session.Lab != nil && u.session.Lab.Step != nil
}

// narrating reports whether a lab's text is on the screen. On a small one, the detail, the diagram and the
// list of labs need its room.
func (u *ui) narrating() bool {
	if u.sheet != nil {
		return u.inLab() && !u.sheet.whole
	}
	_, onDiagram := u.current.(*diagramPanel)
	needsRoom := onDiagram || u.current == panel(u.course) || u.current == panel(u.ladder) && u.ladder.inDetail
	return u.inLab() && (!u.cramped || !needsRoom)
}

// subscribers returns those that can be chosen, and the place of the chosen one.
func (u *ui) subscribers() (all []topology.Subscriber, chosen int) {
	all = u.session.Registers.Subscribers()
	for i, who := range all {
		if who.Name() == u.chosen || u.chosen == "" && who.Name() == u.session.Registers.Last {
			chosen = i
		}
	}
	return all, chosen
}

// choose moves to the subscriber so many places on.
func (u *ui) choose(places int) {
	if all, at := u.subscribers(); len(all) > 0 {
		u.chosen = all[min(max(at+places, 0), len(all)-1)].Name()
	}
}

func (u *ui) say(text string)  { u.status = status{text: text} }
func (u *ui) warn(text string) { u.status = status{render.Text(render.Bad, "! "), text} }

// showResult tells how a command ended, wherever the user is looking.
func (u *ui) showResult(r *model.Row) {
	u.status = status{render.Verdict(r).Add(render.Plain, "  "), r.Aside}
	switch onLadder := u.current == panel(u.ladder); {
	case r.Verb == "load" && u.session.Loading() && u.session.RunClock():
		u.status.text = "the clock now runs at 1x, so that the load goes on; 2 shows its graphs"
	case r.Value == nil:
	case r.Verb == "help":
		u.sheet, u.status = commandSheet(r.Value), status{}
	case len(r.Value.Children) == 0:
		if u.status.text == "" || r.Verb == "show" {
			u.status.text = r.Value.Flow()
		}
	case r.Verb == "show" || r.Verb == "route" || r.Verb == "send" || r.Verb == "load" && onLadder:
		u.sheet = valueSheet(r)
	case u.status.text == "":
		u.status.text = r.Value.Brief()
	}
}

func (u *ui) switchTo(p panel) { u.current, u.sheet = p, nil }

func (u *ui) draw(c render.Canvas) {
	u.moving = false
	if c.W < minWidth || c.H < minHeight {
		lines := render.Wrap(render.Plain, fmt.Sprintf("The window is too small: %dx%d is the least. q quits.", minWidth, minHeight), c.W)
		if u.leaving != nil {
			lines = u.leaving.question(c.W)
		}
		c.Lines(lines)
		return
	}
	u.drawHeader(c.Top(1))
	foot := c.Bottom(2)
	said := u.prompt.guidance(c.W - 2)
	if u.leaving != nil {
		said = u.leaving.question(c.W - 2)
	} else if said == nil {
		said = render.Hang(u.status.lead, render.Plain, u.status.text, c.W-2)
	}
	c.Bottom(min(len(said), maxStatusRows)).Inset().Lines(said)
	u.cramped = c.H < tallBody && c.W < wideScreen
	if u.narrating() {
		u.lab.draw(&c)
	}
	switch _, onCourse := u.current.(*coursePanel); {
	case u.sheet != nil:
		u.sheet.draw(c)
	case u.current != panel(u.ladder) && !onCourse && c.H >= tallBody:
		u.ladder.drawTail(c.Bottom(c.H / 3))
		fallthrough
	default:
		u.current.draw(c)
	}
	u.prompt.draw(foot.Top(1))
	if !u.prompt.drawChoices(foot) {
		u.drawKeyBar(foot)
	}
}

func (u *ui) drawHeader(c render.Canvas) {
	state := u.clockLine()
	if u.session == nil {
		c.Put(0, 0, render.Text(render.Bold, " coresim view  ").Add(render.Plain, u.title).Cut(c.W-state.Width()-2))
		c.Put(c.W-state.Width()-1, 0, state)
		return
	}
	// The other tabs' names are cut until they fit beside the clock. That has a least width, so that they stay put.
	const brand, shortestState, shortestName = " coresim  ", 16, 4
	tabs := func(longest int) (all []render.Line, width int) {
		for i, p := range u.panels {
			tab := render.Text(render.Key, " "+strconv.Itoa(i+1)+" ")
			if p == u.current {
				tab = tab.Add(render.Plain, p.name()+" ")
			} else if longest >= shortestName {
				tab = tab.Join(plain(p.name()).Cut(longest))
			}
			all, width = append(all, tab), width+tab.Width()
		}
		return all, width
	}
	x, room := 0, c.W-max(state.Width()+2, shortestState)
	all, width := tabs(far)
	if room >= len(brand)+width+shortestState {
		x = c.Put(0, 0, render.Text(render.Bold, brand))
	}
	for longest := len("Registers"); width > room && longest >= shortestName; longest-- {
		all, width = tabs(longest - 1)
	}
	for i, p := range u.panels {
		tab := all[i]
		if p == u.current {
			tab = tab.Selected(tab.Width())
		}
		x = c.Button(x, 0, tab, func() { u.switchTo(p) })
	}
	c.Button(max(c.W-state.Width()-1, x), 0, state, u.togglePause)
}

// press takes a key.
func (u *ui) press(e *tcell.EventKey) {
	if e.Key() == tcell.KeyRune && e.Modifiers()&tcell.ModAlt != 0 && e.Modifiers()&tcell.ModCtrl == 0 {
		u.press(tcell.NewEventKey(tcell.KeyEsc, 0, tcell.ModNone)) // a key right after Esc arrives so
	}
	key := keyName(e)
	if u.leaving != nil {
		if b := u.leaving.keys(u).find(key); b != nil {
			u.opening = nil
			b.act()
			return
		}
		u.leaving = nil
	}
	if u.continueWord(e) {
		return
	}
	for _, m := range u.keymaps() {
		if b := m.find(key); b != nil && isLetter(e) {
			u.actOnLetter(key, b.act)
			return
		} else if b != nil {
			b.act()
			return
		}
	}
	switch r := e.Rune(); {
	case e.Key() != tcell.KeyRune:
	case u.prompt.active || isLetter(e):
		u.prompt.insert(string(r))
	default:
		u.say(fmt.Sprintf("%s does nothing here; ? lists the keys", key))
	}
}

// keymaps returns those that hold now. The first that has a key takes it.
func (u *ui) keymaps() []keymap {
	if u.leaving != nil {
		return []keymap{u.leaving.keys(u)}
	}
	if u.prompt.active {
		return []keymap{u.prompt.keys()}
	}
	var maps []keymap
	if u.sheet != nil {
		maps = append(maps, u.sheet.keys(u))
	}
	_, onCourse := u.current.(*coursePanel)
	if u.narrating() && !onCourse {
		maps = append(maps, u.lab.keys())
	}
	if u.sheet == nil {
		maps = append(maps, u.current.keys())
	}
	if u.session != nil {
		maps = append(maps, u.clockKeys())
	}
	return append(maps, u.commonKeys())
}

func (u *ui) commonKeys() keymap {
	m := keymap{title: "Anywhere", bindings: []binding{
		{keys: ":", help: "type a command; or just start typing it", act: func() { u.prompt.offer("") }},
		{keys: "Ctrl-P", help: "bring back the last command", act: func() { u.prompt.recall(-1) }},
		{keys: "/", help: "filter the ladder", act: u.ladder.askFilter},
		{keys: "?", label: "help", help: "list the keys and the colours", act: func() { u.sheet = u.helpSheet() }},
		{keys: "q Ctrl-C", label: "quit", help: "quit; it asks first if work is not saved", act: u.pressQuit},
		{keys: "Esc", act: func() { u.status = status{} }},
	}}
	for i, p := range u.panels {
		help := labelIf(i == 0 && len(u.panels) > 1, fmt.Sprintf("go to the ladder; 2 to %d go to the other panels", len(u.panels)))
		m.bindings = append(m.bindings, binding{keys: strconv.Itoa(i + 1), help: help, act: func() { u.switchTo(p) }})
	}
	return m
}

// execute runs a line of the prompt.
func (u *ui) execute(line string) error {
	verbs := u.ownVerbs()
	c, err := u.language(verbs).Parse(line)
	if err != nil {
		return err
	}
	if err := checkPutOff(c, verbs); err != nil {
		return err
	}
	u.status, u.sheet = status{}, nil
	for _, v := range verbs {
		if v.Verb == c.Verb {
			return v.run(c)
		}
	}
	if u.session == nil { // the verb is help
		help, err := u.language(verbs).Help(c.Text("WORD"), nil)
		if err == nil {
			u.sheet = commandSheet(help)
		}
		return err
	}
	if err = u.session.Submit(c); err == nil {
		u.ladder.selected, u.unsaved = 0, u.unsaved || c.Verb.Name != "help" && c.Verb.Name != "show"
		if u.session.Registers.Names(c) {
			u.chosen = ""
		}
	}
	return err
}

// issue runs a command on behalf of a key that is no letter, as if it had been typed.
func (u *ui) issue(words ...string) {
	u.prompt.offer(command.Join(words))
	u.prompt.submit()
}
