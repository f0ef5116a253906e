package state

import (
	"cmp"
	"crypto/rand"
	"os"
	"reflect"
	"strings"

	"coresim/internal/element/store"
)

// hostRow is the one row by which a start learns that commits may have been lost. Those of a process that was killed
// are still with the system, so that takes a host that has gone down since.
type hostRow struct {
	ID      int    `column:"id,key"`
	Boot    string `column:"boot"` // empty after a stop in good order
	Outages int    `column:"outages"`
}

// bootID names the present run of the host. Where the system has no such name, each process counts as a run.
func bootID() string {
	id, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	return cmp.Or(strings.TrimSpace(string(id)), rand.Text())
}

// countOutages tells the disk of them, and returns the statement that marks the file as in use.
func (f *File) countOutages(disk *store.Disk) (statement, error) {
	var last hostRow
	err := f.Read(&store.Layout{Table: "host", Row: reflect.TypeFor[hostRow]()}, func(row any) error {
		last = *row.(*hostRow)
		return nil
	})
	if f.boot, disk.Outages = bootID(), last.Outages; last.Boot != "" && last.Boot != f.boot {
		disk.Outages++
		f.Warnf("the host may have gone down while the file was in use, and lost the last second of changes; every sequence number is put forward")
	}
	return statement{"REPLACE INTO host (id, boot, outages) VALUES (1, ?, ?)", []any{f.boot, disk.Outages}}, err
}

// markStopped comes last in the journal, so a file that has it has all that came before.
func (w *writer) markStopped() {
	_ = w.exec("UPDATE host SET boot = NULL WHERE boot = ?", w.boot) // at worst, an outage is counted that was none
}
