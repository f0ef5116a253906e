package coursework

import (
	"encoding/base64"
	"encoding/csv"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"coresim/internal/drive/scenario"
)

func abroad(t *testing.T) *scenario.Scenario {
	t.Helper()
	lab, err := scenario.Load("testdata/abroad.yaml", scenario.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return lab
}

// honestWork returns a student's work that does all of a lab.
func honestWork(t *testing.T, lab *scenario.Scenario, student string) *Work {
	t.Helper()
	text, err := Handout(t.Context(), lab, student)
	if err != nil {
		t.Fatal(err)
	}
	w, own, err := Parse("copy.yaml", text, scenario.Options{})
	if err != nil {
		t.Fatal(err)
	}
	me := sit(t, own, w.Seed)
	me.finish(func(*scenario.Step) {})
	w.Moves = me.moves
	return w
}

func gradeTexts(t *testing.T, lab *scenario.Scenario, texts ...string) *Class {
	t.Helper()
	var paths []string
	for _, text := range texts {
		paths = append(paths, filepath.Join(t.TempDir(), "work.yaml"))
		if err := os.WriteFile(paths[len(paths)-1], []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return Grade(t.Context(), lab, paths)
}

func TestVersion1FilesOpenAndAreGraded(t *testing.T) {
	for file, want := range map[string]float64{"testdata/handout1.yaml": 0, "testdata/work1.yaml": 5} {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		w, own, err := Parse(file, data, scenario.Options{})
		if err != nil {
			t.Fatal(err)
		}
		teachers, _ := abroad(t).Variant(w.Seed)
		if w.Student != "alice" || own.Steps[1].Commands() != teachers.Steps[1].Commands() {
			t.Errorf("%s is for %s, and has %s", file, w.Student, own.Steps[1].Commands())
		}
		if s := Grade(t.Context(), abroad(t), []string{file}).Students[0]; s.Points != want || s.Possible != 6 || s.Error != "" {
			t.Errorf("got %+v", s)
		}
	}
}

func TestAHandoutKeepsItsSecrets(t *testing.T) {
	text, err := Handout(t.Context(), abroad(t), "alice")
	if err != nil {
		t.Fatal(err)
	}
	w, own, err := Parse("copy.yaml", text, scenario.Options{})
	if err != nil || own.Variants != 1 {
		t.Fatal(own, err)
	}
	octets, _ := base64.StdEncoding.DecodeString(w.sealed)
	for _, secret := range []string{"roaming", "withdraw", "unknownSubscriber", "attach", "vlr9"} {
		if strings.Contains(string(text)+string(octets), secret) {
			t.Errorf("%q can be read", secret)
		}
	}
	if _, _, err := Parse("copy.yaml", []byte(strings.Replace(string(text), "alice", "bob", 1)), scenario.Options{}); err == nil {
		t.Error("it opens under another name")
	}
}

func TestWorkIsJudgedByItsReplayAlone(t *testing.T) {
	lab := abroad(t)
	const other = "frank"
	if (SeedOf(other)-1)%4^(SeedOf("alice")-1)%4 != 3 || SeedOf(" ALICE ") != SeedOf("alice") {
		t.Fatal("the two students must differ in the subscriber and in the trouble")
	}
	for name, c := range map[string]struct {
		forge func(*Work)
		want  []Outcome
	}{
		"honest": {func(*Work) {}, []Outcome{Earned, Earned, Earned}},
		"copied": {func(w *Work) { w.Student, w.Seed = other, SeedOf(other) }, []Outcome{NotDone, NotDone, Earned}},
		"solved, and not admitted": {
			func(w *Work) { w.Moves = append(Prelude(lab, lab.Steps[2]), w.Moves[len(w.Moves)-1]) }, []Outcome{Solved, Solved, Earned},
		},
		"guessed, and not admitted": {
			func(w *Work) { w.Moves = append(w.Moves[:len(w.Moves)-1], Move{Answer, "a"}, Move{Answer, "c"}) }, []Outcome{Earned, Earned, Guessed},
		},
	} {
		w := honestWork(t, lab, "alice")
		c.forge(w)
		var got []Outcome
		for _, m := range gradeTexts(t, lab, string(w.Text(lab))).Students[0].Marks {
			if got = append(got, m.Outcome); (m.Points > 0) != (m.Outcome == Earned) {
				t.Errorf("%s: got %+v", name, m)
			}
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestADamagedFileCostsOnlyItsRow(t *testing.T) {
	lab := abroad(t)
	w := honestWork(t, lab, "alice")
	good := string(w.Text(lab))
	w.Help[2] = Help{Shown: true}
	shown := string(w.Text(lab))
	w.Moves = []Move{{Do, "explode"}}
	for text, want := range map[string]string{
		"":                   "not work",
		"\x00\xff{[":         "work.yaml",
		"steps: [wait 1s]":   "not work",
		good[:len(good)/8]:   "work.yaml",
		good + "points: 100": `unknown key "points"`,
		string(w.Text(lab)):  "not a command",
		strings.Replace(good, "work: 1", "work: 2", 1):           "reads version 1",
		strings.Replace(good, "student: alice", "student: b", 1): "has been changed",
		strings.Replace(shown, "shown: true", "shown: false", 1): "has been changed",
	} {
		class := gradeTexts(t, lab, text, "\ufeff"+strings.ReplaceAll(good, "\n", "\r\n"))
		if bad, sound := class.Students[0], class.Students[1]; !strings.Contains(bad.Error, want) || bad.Points != 0 || bad.Possible != 6 || sound.Points != 6 {
			t.Errorf("%.80q: got %+v, want %s", text, class.Students, want)
		}
	}
}

func TestEndlessWorkIsCutShort(t *testing.T) {
	for _, moves := range [][]Move{{{Do, "load start rate=100"}, {Do, "wait 100d"}}, {{Kind: Retry}, {Kind: Retry}}} {
		r := &replay{lab: abroad(t), seed: 1, effort: 2 * networkEffort}
		if err := r.all(t.Context(), moves); !errors.Is(err, errTooLong) {
			t.Errorf("%v: got %v", moves, err)
		}
		r.close()
	}
}

func TestTheReportsKeepNamesAsText(t *testing.T) {
	lab := abroad(t)
	var texts []string
	for i, name := range []string{`=HYPERLINK("x"), Ünal`, "a\x1b[2J\tb\nc", "null"} {
		w := honestWork(t, lab, name)
		w.Help[1], w.Help[2] = Help{Hints: 2}, Help{Solve: i > 0}
		texts = append(texts, string(w.Text(lab)))
	}
	class := gradeTexts(t, lab, texts...)
	var table, sheet strings.Builder
	if err := errors.Join(class.WriteTable(&table), class.WriteCSV(&sheet)); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(sheet.String())).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for i := range rows {
		rows[i] = rows[i][:6]
	}
	if diff := cmp.Diff([][]string{
		{"name", "points", "possible", "step 1", "step 2", "step 3"},
		{`'=HYPERLINK("x"), Ünal`, "6", "6", "2", "3", "1"}, {`a\x1b[2J\tb\nc`, "3", "6", "2", "0", "1"}, {"null", "3", "6", "2", "0", "1"},
	}, rows); diff != "" {
		t.Error(diff)
	}
	if text := table.String(); strings.Contains(text, "\x1b") || !strings.Contains(text, "The hardest was step 2: 1 of 3 earned it") {
		t.Errorf("got\n%s", text)
	}
}

func TestWorkSurvivesTheWayToTheTeacher(t *testing.T) {
	lab := abroad(t)
	text := string(honestWork(t, lab, "Jo Müller").Text(lab))
	text = strings.NewReplacer("Jo Müller", "Jo\u00a0Mu\u0308ller", "\n", "\r\n").Replace("\ufeff" + text)
	if s := gradeTexts(t, lab, text).Students[0]; s.Points != 6 || s.Remarks != nil {
		t.Errorf("got %+v", s)
	}
	if _, _, err := Parse("work.yaml", []byte(text), scenario.Options{}); err != nil {
		t.Error(err)
	}
}

func TestAHandoutHoldsItsCSVFiles(t *testing.T) {
	const network = `{plmns: {p: {mcc: "262", mnc: "042", cc: "49", ndc: "171"}}, cells: {c: {msc: m, lac: 1, ci: 1}},
  nodes: {h: {type: hlr, pc: 1, gt: "491711"}, v: {type: vlr, pc: 2, gt: "491712"}, m: {type: msc, pc: 3, gt: "491713", vlr: v}},
  subscribers: [{csv: cards.csv, ki: 465b5ce8b199b49faa5f0a2ee238a6bc, opc: cd63cb71954a9f4e48a5994e37a02baf}]}`
	const steps = "\nsteps: [{task: Go, do: attach Jörg c, expect: {state: {h.Jörg.vlr: v}}}]"
	folder := t.TempDir()
	for name, text := range map[string]string{
		"apart.yaml": "network: net/n.yaml" + steps, "net/n.yaml": network, "net/inline.yaml": "network: " + network + steps,
		"net/cards.csv": "Batch 7\r\nName\tIMSI\tMSISDN\r\nJ\xf6rg\t262042000000001\t4917155501", // in Windows-1252
	} {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	for _, name := range []string{"apart.yaml", "net/inline.yaml"} {
		lab, err := scenario.Load(filepath.Join(folder, name), scenario.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if s := gradeTexts(t, lab, string(honestWork(t, lab, "alice").Text(lab))).Students[0]; s.Points != 1 {
			t.Errorf("%s: got %+v", name, s)
		}
	}
}
