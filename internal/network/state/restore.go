package state

import (
	"cmp"
	"maps"
	"reflect"
	"slices"

	"coresim/internal/element"
	"coresim/internal/element/store"
	"coresim/internal/network"
	"coresim/topology"
)

// Restore gives a network what the file has, and has it save there from now on. Its loop must not have run.
func (f *File) Restore(n *network.Network) error {
	if err := f.restore(n); err != nil {
		return f.refusal(err)
	}
	return nil
}

func (f *File) restore(n *network.Network) error {
	n.UseDisk(store.NewDisk(n.Loop, f))
	inUse, err := f.countOutages(n.Disk)
	if err != nil {
		return err
	}
	if err := f.restoreNodes(n); err != nil {
		return err
	}
	if err := restoreSubscribers(n); err != nil {
		return err
	}
	if err := restoreEquipment(n); err != nil {
		return err
	}
	for _, simulated := range n.Nodes() {
		if keeper, ok := simulated.(element.Keeper); ok {
			if err := keeper.Restore(); err != nil {
				return err
			}
		}
	}
	renames, err := f.followNodes(n)
	if err != nil {
		return err
	}
	// The last connection to close folds the journal into the file, and the reader could not.
	if err := f.reader.Close(); err != nil {
		return err
	}
	return f.startWriter(slices.Concat(f.upgrades(), renames, []statement{inUse}))
}

// upgrades returns the statements that give the file what it lacks of the tables that have been read.
func (f *File) upgrades() (statements []statement) {
	byName := map[string]*table{}
	for _, t := range f.tables {
		byName[t.Table] = t
	}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		for _, text := range byName[name].upgrade() {
			statements = append(statements, statement{text: text})
		}
	}
	return statements
}

// nodeRow is a node that has been simulated with the file.
type nodeRow struct {
	Name string            `column:"name,key"`
	Type topology.NodeType `column:"type"`
	GT   topology.E164     `column:"gt"`
}

// restoreNodes finds the nodes that have been renamed: those with a new name, and the type and title of one that has gone.
func (f *File) restoreNodes(n *network.Network) error {
	before := map[string]*nodeRow{}
	err := f.Read(&store.Layout{Table: "nodes", Row: reflect.TypeFor[nodeRow]()}, func(row any) error {
		before[row.(*nodeRow).Name] = row.(*nodeRow)
		return nil
	})
	for _, name := range slices.Sorted(maps.Keys(before)) {
		was := before[name]
		now := cmp.Or(n.Topology.Node(name), n.Topology.NodeByTitle(was.GT))
		if now != nil && now.Type == was.Type && before[now.Name] == nil && f.formerName[now.Name] == "" {
			f.formerName[now.Name] = name
			f.log.Info("the node "+name+" is now called "+now.Name+", and keeps its state", "state", f.name)
		}
	}
	return err
}

// followNodes returns the statements that bring the nodes' names up to date, and warns of rows that no node has read.
func (f *File) followNodes(n *network.Network) (statements []statement, err error) {
	var name string
	var owned []string // the tables that upgrade has made with a node, even if there is no such node by now
	err = eachRow(f.reader, `SELECT t.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table' AND c.name = 'node' AND c.pk = 1
		AND t.sql GLOB 'CREATE TABLE ' || t.name || ' (*PRIMARY KEY (node, *) WITHOUT ROWID'`, nil, []any{&name}, func() error { owned = append(owned, name); return nil })
	for _, table := range owned {
		err = cmp.Or(err, f.warnOfUnread(table))
		for now, former := range f.formerName {
			statements = append(statements, statement{"UPDATE " + table + " SET node = ? WHERE node = ?", []any{now, former}})
		}
	}
	for now, former := range f.formerName {
		statements = append(statements, statement{"UPDATE nodes SET name = ? WHERE name = ?", []any{now, former}})
	}
	for _, simulated := range n.Nodes() {
		node := simulated.Common().Node
		statements = append(statements, statement{"REPLACE INTO nodes (name, type, gt) VALUES (?, ?, ?)", []any{node.Name, node.Type, node.GT}})
	}
	return statements, err
}

func (f *File) warnOfUnread(table string) error {
	var node string
	var count int
	return eachRow(f.reader, "SELECT node, count(*) FROM "+table+" GROUP BY node", nil, []any{&node, &count}, func() error {
		for layout := range f.tables {
			if layout.Table == table && cmp.Or(f.formerName[layout.Node], layout.Node) == node {
				return nil
			}
		}
		f.Warnf("%s is not simulated here, so its rows in %s are kept and not used: %d", node, table, count)
		return nil
	})
}
