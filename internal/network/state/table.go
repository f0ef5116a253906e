package state

import (
	"bytes"
	"cmp"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"coresim/internal/element/store"
)

// table is a store.Layout in terms of SQL.
type table struct {
	*store.Layout
	columns []column // the key first, and without the node
	missing []column // those that the file lacks; all of them if it lacks the table
}

// column is a field of a row. A zero value is stored as 0 or NULL.
type column struct {
	name  string
	index []int
	kind  kind
}

type kind uint8

const (
	asJSON kind = iota
	asBoolean
	asSigned
	asUnsigned
	asText
	asOctets
)

// maxColumns is how many fit the set by which the writer tells its statements apart.
const maxColumns = 64

func newTable(layout *store.Layout) *table {
	t := &table{Layout: layout, columns: columnsOf(layout.Row, "", nil)}
	if len(t.columns) > maxColumns {
		panic(layout.Table + " has too many columns")
	}
	return t
}

func columnsOf(row reflect.Type, prefix string, outer []int) (columns []column) {
	for field := range row.Fields() {
		name := strings.TrimSuffix(field.Tag.Get("column"), ",key")
		c := column{prefix + name, slices.Concat(outer, field.Index), kindOf(field.Type)}
		switch {
		case name == "":
			panic(fmt.Sprintf("%v.%s names no column", row, field.Name))
		case strings.HasSuffix(name, "_"):
			columns = append(columns, columnsOf(field.Type, c.name, c.index)...)
		default:
			columns = append(columns, c)
		}
	}
	return columns
}

func kindOf(t reflect.Type) kind {
	switch zero := reflect.Zero(t); {
	case t.Kind() == reflect.Bool:
		return asBoolean
	case zero.CanInt():
		return asSigned
	case zero.CanUint():
		return asUnsigned
	case t.Kind() == reflect.String:
		return asText
	case t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8:
		return asOctets
	}
	return asJSON
}

func (c column) definition() string {
	switch c.kind {
	case asJSON, asText:
		return c.name + " TEXT"
	case asOctets:
		return c.name + " BLOB"
	}
	return c.name + " INTEGER NOT NULL DEFAULT 0"
}

// encode returns a field's value for SQL, or nil if it is zero or empty.
func (c column) encode(field reflect.Value) (any, error) {
	switch k := field.Kind(); {
	case field.IsZero(), (k == reflect.Slice || k == reflect.Map) && field.Len() == 0:
		return nil, nil
	case c.kind == asBoolean:
		return int64(1), nil
	case c.kind == asSigned:
		return field.Int(), nil
	case c.kind == asUnsigned:
		return int64(field.Uint()), nil
	case c.kind == asText:
		return field.String(), nil
	case c.kind == asOctets:
		return field.Bytes(), nil
	}
	text, err := json.Marshal(field.Interface())
	return string(text), err
}

// decode sets a field to a value of SQL. Its error leaves out the value, which may be a key.
func (c column) decode(value any, field reflect.Value) error {
	number, isNumber := value.(int64)
	text, isText := value.(string)
	octets, isOctets := value.([]byte)
	switch {
	case value == nil:
	case c.kind == asBoolean && isNumber:
		field.SetBool(number != 0)
	case c.kind == asSigned && isNumber && !field.OverflowInt(number):
		field.SetInt(number)
	case c.kind == asUnsigned && isNumber && number >= 0 && !field.OverflowUint(uint64(number)):
		field.SetUint(uint64(number))
	case c.kind == asText && isText:
		field.SetString(text)
	case c.kind == asOctets && isOctets:
		field.SetBytes(octets)
	case c.kind == asJSON && isText:
		return decodeJSON([]byte(text), field.Addr().Interface())
	default:
		return errors.New("its value is of the wrong type, or out of range")
	}
	return nil
}

// decodeJSON refuses a name that it does not know, which would be lost at the next write.
func decodeJSON(text []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	return decoder.Decode(into)
}

func namesOf(columns []column) (names []string) {
	for _, c := range columns {
		names = append(names, c.name)
	}
	return names
}

// withNode puts the owner before some columns, if the rows have one.
func (t *table) withNode(first string, rest ...string) []string {
	if t.Node == "" {
		return rest
	}
	return append([]string{first}, rest...)
}

func (t *table) key() []string { return t.withNode("node", t.columns[0].name) }

// upgrade returns the statements that give the file the table, or the columns that it lacks.
func (t *table) upgrade() (statements []string) {
	var definitions []string
	for _, c := range t.missing {
		definitions = append(definitions, c.definition())
		statements = append(statements, "ALTER TABLE "+t.Table+" ADD COLUMN "+c.definition())
	}
	if len(t.missing) < len(t.columns) {
		return statements
	}
	return []string{fmt.Sprintf("CREATE TABLE %s (\n  %s,\n  PRIMARY KEY (%s)\n) WITHOUT ROWID",
		t.Table, strings.Join(t.withNode("node TEXT", definitions...), ",\n  "), strings.Join(t.key(), ", "))}
}

// Read implements store.Medium.
func (f *File) Read(layout *store.Layout, each func(row any) error) error {
	t := newTable(layout)
	f.tables[layout] = t
	present, err := f.compare(t)
	if err != nil || present == nil {
		return err
	}
	query, args := "SELECT "+strings.Join(namesOf(present), ", ")+" FROM "+t.Table, []any(nil)
	if t.Node != "" {
		query, args = query+" WHERE node = ?", []any{cmp.Or(f.formerName[t.Node], t.Node)}
	}
	values := make([]any, len(present))
	places := make([]any, len(present))
	for i := range values {
		places[i] = &values[i]
	}
	return eachRow(f.reader, query+" ORDER BY 1", args, places, func() error {
		row := reflect.New(t.Row)
		for i, c := range present {
			if err := c.decode(values[i], row.Elem().FieldByIndex(c.index)); err != nil {
				return damage{fmt.Errorf("table %s, %s %v, column %s: %w", t.Table, present[0].name, values[0], c.name, err)}
			}
		}
		if err := each(row.Interface()); err != nil {
			return damage{fmt.Errorf("table %s, %s %v: %w", t.Table, present[0].name, values[0], err)}
		}
		return nil
	})
}

// compare returns those of a table's columns that the file has, and notes the others.
func (f *File) compare(t *table) (present []column, err error) {
	var name string
	var found []string
	known := t.withNode("node", namesOf(t.columns)...)
	err = eachRow(f.reader, "SELECT name FROM pragma_table_info(?)", []any{t.Table}, []any{&name}, func() error {
		if found = append(found, name); !slices.Contains(known, name) {
			return fmt.Errorf("table %s has a column %.40q, perhaps from a newer release, that this one would lose; the file is left as it is", t.Table, name)
		}
		return nil
	})
	for _, c := range t.columns {
		if slices.Contains(found, c.name) {
			present = append(present, c)
		} else {
			t.missing = append(t.missing, c)
		}
	}
	if err == nil && found != nil && !slices.Contains(found, t.columns[0].name) {
		err = damage{fmt.Errorf("table %s lacks its key, %s", t.Table, t.columns[0].name)}
	}
	return present, err
}

// eachRow scans each row of a query into places, and then calls visit.
func eachRow(db *sql.DB, query string, args, places []any, visit func() error) (err error) {
	rows, err := db.Query(query, args...)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, rows.Err(), rows.Close()) }()
	for err == nil && rows.Next() {
		if err = rows.Scan(places...); err == nil {
			err = visit()
		}
	}
	return err
}
