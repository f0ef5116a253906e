package state

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"time"

	"coresim/internal/element/store"
)

// syncTime is how soon a commit is forced to the disk. Until then it outlasts the process, but not the host.
const syncTime = time.Second

// writer commits one group at a time, on a goroutine of its own.
type writer struct {
	*File
	db         *sql.DB
	conn       *sql.Conn
	statements map[string]*sql.Stmt // by their text
	texts      map[run]string
	args       []any

	groups chan group
	done   chan struct{}
	failed bool
}

type group struct {
	changes []store.Change
	done    func(error)
}

// shape is a table with the set of its columns that a row has values for; none, to delete a row. Most of a record is
// empty, and binding a value costs far more than leaving it out.
type shape struct {
	*table
	columns uint64
}

// run is some rows of one shape that follow each other. One statement for them all saves a third of the time.
type run struct {
	shape
	rows int
}

const maxRun = 16

// startWriter opens the file for writing, and runs some statements in one transaction, which it forces to the disk.
func (f *File) startWriter(first []statement) (err error) {
	for _, path := range f.Paths() {
		if err := os.Chmod(path, private); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
	}
	w := &writer{File: f, db: connect(f.path, "rw"), groups: make(chan group, 1), done: make(chan struct{})}
	w.statements, w.texts = map[string]*sql.Stmt{}, map[run]string{}
	if w.conn, err = w.db.Conn(context.Background()); err != nil {
		return errors.Join(err, w.db.Close())
	}
	f.writer = w
	go w.run()
	// A journal of up to 16 MB makes checkpoints, which wait for the disk, rare under load.
	if err := w.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA wal_autocheckpoint = 4000;
		PRAGMA journal_size_limit = 33554432; PRAGMA cache_size = -32768`); err != nil {
		return err
	}
	err = w.transact(func() (err error) {
		for _, s := range first {
			if err == nil {
				err = w.exec(s.text, s.args...)
			}
		}
		return err
	})
	return cmp.Or(err, w.exec("PRAGMA synchronous = NORMAL"))
}

type statement struct {
	text string
	args []any
}

// Write implements store.Medium.
func (f *File) Write(changes []store.Change, done func(error)) {
	f.writer.groups <- group{changes, done}
}

func (w *writer) run() {
	defer close(w.done)
	var sync <-chan time.Time
	for {
		select {
		case g, open := <-w.groups:
			if !open {
				return
			}
			if g.done(w.commit(g.changes)); sync == nil {
				sync = time.After(syncTime)
			}
		case <-sync:
			sync = nil
			_ = w.exec("PRAGMA wal_checkpoint(PASSIVE)") // if it fails, the journal keeps everything
		}
	}
}

func (w *writer) commit(changes []store.Change) error {
	err := w.transact(func() error {
		// SQLite would go on writing to a file that nobody can open again.
		if now, err := os.Stat(w.path); err != nil || !os.SameFile(now, w.identity) {
			return errors.New("it has been moved or removed")
		}
		return w.apply(changes)
	})
	switch {
	case err != nil && !w.failed:
		w.log.Error("the state file cannot be written: answers that waited for it are withheld, and changes are refused until it can", "state", w.name, "error", err)
	case err == nil && w.failed:
		w.log.Info("the state file is being written again", "state", w.name)
	}
	if w.failed = err != nil; w.failed {
		return fmt.Errorf("the state file %s cannot be written: %w", w.name, err)
	}
	return nil
}

// exec runs a statement, which it prepares the first time.
func (w *writer) exec(text string, args ...any) (err error) {
	const maxStatements = 256
	prepared := w.statements[text]
	if prepared == nil {
		if len(w.statements) == maxStatements {
			w.closeStatements()
		}
		if prepared, err = w.conn.PrepareContext(context.Background(), text); err != nil {
			return err
		}
		w.statements[text] = prepared
	}
	_, err = prepared.Exec(args...)
	return err
}

func (w *writer) transact(work func() error) error {
	err := w.exec("BEGIN IMMEDIATE")
	if err == nil {
		err = work()
	}
	if err == nil {
		err = w.exec("COMMIT")
	}
	if err != nil {
		_ = w.exec("ROLLBACK") // fails if SQLite has done so already
	}
	return err
}

// apply makes some changes, in their order.
func (w *writer) apply(changes []store.Change) error {
	var gathered run
	w.args = w.args[:0]
	for _, change := range changes {
		before := len(w.args)
		next, err := w.bind(change)
		if err != nil {
			return err
		}
		if gathered.rows > 0 && (next != gathered.shape || change.Delete || gathered.rows == maxRun) {
			if err := w.execRun(gathered, w.args[:before]); err != nil {
				return err
			}
			w.args, gathered.rows = slices.Delete(w.args, 0, before), 0
		}
		gathered = run{next, gathered.rows + 1}
	}
	if gathered.rows == 0 {
		return nil
	}
	return w.execRun(gathered, w.args)
}

// bind adds a change's values to the arguments.
func (w *writer) bind(change store.Change) (shape, error) {
	s, row := shape{table: w.tables[change.Layout]}, reflect.ValueOf(change.Row).Elem()
	if s.Node != "" {
		w.args = append(w.args, s.Node)
	}
	for i, c := range s.table.columns {
		value, err := c.encode(row.FieldByIndex(c.index))
		if err != nil {
			return s, fmt.Errorf("table %s, column %s: %w", s.Table, c.name, err)
		}
		if value == nil && i > 0 {
			continue
		}
		if w.args = append(w.args, value); change.Delete {
			break
		}
		s.columns |= 1 << i
	}
	return s, nil
}

func (w *writer) execRun(r run, args []any) error {
	if w.texts[r] == "" {
		w.texts[r] = r.text()
	}
	return w.exec(w.texts[r], args...)
}

func (r run) text() string {
	if r.columns == 0 {
		return fmt.Sprintf("DELETE FROM %s WHERE %s = ?", r.Table, strings.Join(r.key(), " = ? AND "))
	}
	names := r.withNode("node")
	for i, c := range r.table.columns {
		if r.columns&(1<<i) != 0 {
			names = append(names, c.name)
		}
	}
	values := "(?" + strings.Repeat(", ?", len(names)-1) + ")"
	return fmt.Sprintf("REPLACE INTO %s (%s) VALUES %s", r.Table, strings.Join(names, ", "), values+strings.Repeat(", "+values, r.rows-1))
}

func (w *writer) closeStatements() {
	for _, prepared := range w.statements {
		_ = prepared.Close() // it holds nothing that could be lost
	}
	clear(w.statements)
	clear(w.texts)
}

func (w *writer) close() error {
	close(w.groups)
	<-w.done
	w.markStopped()
	w.closeStatements()
	return errors.Join(w.conn.Close(), w.db.Close())
}
