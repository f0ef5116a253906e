package state

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"coresim/internal/element"
	"coresim/internal/element/store"
	"coresim/internal/network"
	"coresim/topology"
)

// anyIMEI stands for the phones that are on no list.
const anyIMEI = "*"

// equipmentRow is an entry of an EIR that differs from the network file. An empty verdict is that of no entry.
type equipmentRow struct {
	IMEI     string           `column:"imei,key"`
	List     topology.Verdict `column:"list"`
	Replaced topology.Verdict `column:"replaced"`
}

// equipment keeps the lists of one EIR.
type equipment struct {
	network   *network.Network
	eir       *element.Base
	shelf     *store.Shelf[string, equipmentRow]
	file, now map[string]topology.Verdict
}

func entriesOf(eir *topology.Node) map[string]topology.Verdict {
	entries := eir.Equipment.Entries()
	entries[anyIMEI] = eir.Equipment.Verdict("")
	return entries
}

func restoreEquipment(n *network.Network) error {
	eirs := map[*element.Base]*equipment{}
	for _, simulated := range n.Nodes() {
		if eir := simulated.Common(); eir.Node.Type == topology.EIR {
			eirs[eir] = &equipment{network: n, eir: eir, file: entriesOf(eir.Node), now: entriesOf(eir.Node)}
			if err := eirs[eir].restore(); err != nil {
				return err
			}
		}
	}
	n.OnConfigure = func(changed *element.Base) {
		if e := eirs[changed]; e != nil {
			e.save()
		}
	}
	return nil
}

func (e *equipment) restore() (err error) {
	e.shelf, err = store.OpenShelf(e.network.Disk, "equipment", e.eir.Node.Name, e.rowOf, e.restoreEntry)
	if err != nil || maps.Equal(e.now, e.file) {
		return err
	}
	lists := map[topology.Verdict][]string{topology.White: nil, topology.Grey: nil, topology.Black: nil}
	for imei, verdict := range e.now {
		if imei != anyIMEI {
			lists[verdict] = append(lists[verdict], imei)
		}
	}
	pairs := []string{"unknown=" + string(e.now[anyIMEI])}
	for _, verdict := range slices.Sorted(maps.Keys(lists)) {
		pairs = append(pairs, string(verdict)+"="+strings.Join(lists[verdict], ","))
	}
	settings, err := e.network.Topology.ChangeNode(e.eir.Settings, pairs...)
	if err != nil {
		return damage{fmt.Errorf("table equipment, node %s: %w", e.eir.Node.Name, err)}
	}
	e.eir.Configure(settings)
	return nil
}

func (e *equipment) restoreEntry(row *equipmentRow) error {
	if edited := e.file[row.IMEI]; edited != row.Replaced && edited != row.List {
		e.network.Disk.Warnf("%s: the network file's new entry for IMEI %s has no effect, since a command has changed that; use set", e.eir.Node.Name, row.IMEI)
	}
	if e.now[row.IMEI] = row.List; row.List == "" {
		delete(e.now, row.IMEI)
	}
	return nil
}

func (e *equipment) save() {
	before, oldFile := e.now, e.file
	e.file, e.now = entriesOf(e.eir.Node), entriesOf(e.eir.Settings)
	for _, entries := range [...]map[string]topology.Verdict{before, e.now, oldFile, e.file} {
		for imei := range entries {
			if before[imei] != e.now[imei] || oldFile[imei] != e.file[imei] {
				e.shelf.Save(imei)
			}
		}
	}
}

func (e *equipment) rowOf(imei string) (equipmentRow, bool) {
	return equipmentRow{imei, e.now[imei], e.file[imei]}, e.now[imei] != e.file[imei]
}
