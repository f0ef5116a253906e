package state

import (
	"bytes"
	"log/slog"
	"path/filepath"
	"strings"
	"testing"

	"coresim/internal/drive/command"
	"coresim/internal/network"
	"coresim/internal/testkit/commandtest"
	"coresim/topology"
)

// life is a network with a state file, from one start to its end.
type life struct {
	*commandtest.Rig
	file *File
	log  bytes.Buffer
}

func newPath(t *testing.T) string { return filepath.Join(t.TempDir(), "a state? 100%.db") }

// start runs the built-in network, with each pair of old and new text replaced in its file.
func start(t *testing.T, path string, edits ...string) *life {
	t.Helper()
	l, err := tryStart(t, path, edits...)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func tryStart(t *testing.T, path string, edits ...string) (_ *life, err error) {
	t.Helper()
	top, err := topology.Parse("network.yaml", []byte(strings.NewReplacer(edits...).Replace(topology.BuiltinText())))
	if err != nil {
		t.Fatal(err)
	}
	n, err := network.New(top, network.Options{Wall: true, Secure: true})
	if err != nil {
		t.Fatal(err)
	}
	l := &life{Rig: &commandtest.Rig{Network: n, T: t, Session: command.NewSession(n)}}
	if l.file, err = Open(path, slog.New(slog.NewTextHandler(&l.log, nil))); err != nil {
		return nil, err
	}
	t.Cleanup(l.end)
	if err := l.file.Restore(n); err != nil {
		l.end()
		return nil, err
	}
	for name := range n.Directory.AllNames() {
		l.Session.Names().Introduce(name)
	}
	n.Resume(false)
	return l, nil
}

func (l *life) end() {
	if l.file == nil {
		return
	}
	if err := l.Disk.Flush(); err != nil {
		l.T.Error(err)
	}
	l.Close()
	if err := l.file.Close(); err != nil {
		l.T.Error(err)
	}
	l.file = nil
}

// play is a whole life of the built-in network.
func play(t *testing.T, path string, commands ...string) {
	t.Helper()
	l := start(t, path)
	l.Do(commands...)
	l.end()
}

// shows checks pairs of a path and its value.
func (l *life) shows(pairs ...string) {
	l.T.Helper()
	for i := 0; i < len(pairs); i += 2 {
		if got := strings.Trim(string(l.Value(pairs[i]).AppendJSON(nil)), `"`); got != pairs[i+1] {
			l.T.Errorf("%s is %s, and not %s", pairs[i], got, pairs[i+1])
		}
	}
}

// warned checks that the log has a warning for each text, and no other.
func (l *life) warned(texts ...string) {
	l.T.Helper()
	ok := strings.Count(l.log.String(), "level=WARN") == len(texts)
	for _, text := range texts {
		ok = ok && strings.Contains(l.log.String(), text)
	}
	if !ok {
		l.T.Errorf("the log should warn of %q, and is:\n%s", texts, &l.log)
	}
}

func (l *life) fails(line string, want command.Outcome) {
	l.T.Helper()
	if got := l.Try(line); got.Outcome != want {
		l.T.Errorf("%s: %+v, and not %s", line, got, want)
	}
}

func execute(t *testing.T, path, statements string) {
	t.Helper()
	db := connect(path, "rwc")
	defer db.Close() //nolint:errcheck // all is committed
	if _, err := db.Exec(statements); err != nil {
		t.Fatal(err)
	}
}
