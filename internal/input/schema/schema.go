// Package schema describes the tables of package input as JSON Schema (draft 7), for editors. Keys, their
// help and whether they are required come from the tables. The forms of values are looser than the
// program's own checks, and know only the manual's spelling of keys and keywords.
package schema

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"coresim/internal/input"
)

// Schema is one JSON Schema.
type Schema map[string]any

// Forms gives the values of keys their schemas. One entry may name several keys, with spaces between.
type Forms map[string]Schema

// The forms that many keys share. YAML takes unquoted digits for a number, and 1_000 or 0x10 for one
// or not, so a number may always be text too.
var (
	Any      = Schema{}
	Scalar   = Schema{"type": []string{"string", "number", "boolean", "null"}}
	Number   = Schema{"type": []string{"number", "string"}, "pattern": `^\s*[-+−(.0-9]`}
	Switch   = Schema{"enum": []any{true, false, "yes", "no", "on", "off", 1, 0}}
	None     = Schema{"enum": []any{"none", "off", false, nil}}
	Duration = Either(Schema{"type": "string", "pattern": `^\s*([0-9.]+\s*[^0-9\s]+\s*)+$`, "examples": []string{"500ms", "30s", "5m"}}, Schema{"enum": []any{0, "0"}})
	Words    = List(Scalar)
)

// Either returns a schema that takes what any of the forms takes.
func Either(forms ...Schema) Schema { return Schema{"anyOf": forms} }

// Enum returns a schema of keywords.
func Enum[S ~string](keywords ...S) Schema { return Schema{"enum": keywords} }

// Suggest returns a schema of any scalar, for which an editor offers the keywords.
func Suggest[S ~string](keywords ...S) Schema { return Either(Enum(keywords...), Scalar) }

// List returns a schema of a list, or of one item in its place.
func List(item Schema) Schema {
	return Schema{"if": Schema{"type": "array"}, "then": Schema{"items": item}, "else": Either(item, Schema{"type": "null"})}
}

// Named returns a schema of a map whose keys the user chooses.
func Named(value Schema) Schema {
	return Schema{"type": []string{"object", "null"}, "additionalProperties": value}
}

// MapOr returns a schema that is one for a map and another for any other value. An editor explains it
// better than Either.
func MapOr(object, other Schema) Schema {
	return Schema{"if": Schema{"type": "object"}, "then": object, "else": other}
}

// Ref returns a reference to one of a document's definitions.
func Ref(name string) Schema { return Schema{"$ref": "#/definitions/" + name} }

// Object returns the schema of a table. A key that the forms do not name takes a scalar.
func Object[T any](table input.Table[T], forms ...Forms) Schema {
	byKey := map[string]Schema{}
	for _, f := range forms {
		for keys, form := range f {
			for key := range strings.FieldsSeq(keys) {
				byKey[key] = form
			}
		}
	}
	properties, required := Schema{}, []string{}
	for _, key := range table {
		form, ok := byKey[key.Name]
		if !ok {
			form = Scalar
		}
		if form["$ref"] != nil { // draft 7 ignores what stands beside one
			form = Schema{"allOf": []Schema{form}}
		}
		properties[key.Name] = form.With("description", key.Help)
		if key.Required {
			required = append(required, key.Name)
		}
	}
	object := Schema{"type": []string{"object", "null"}, "properties": properties, "additionalProperties": false}
	if len(required) > 0 {
		object["type"], object["required"] = "object", required
	}
	return object
}

// With returns a copy of s with one more keyword.
func (s Schema) With(keyword string, value any) Schema {
	s = maps.Clone(s)
	s[keyword] = value
	return s
}

// Document returns the text of a schema file. Each definition takes one line a key, so that the file is
// short and a change shows as a small difference.
func Document(title string, root Schema, definitions Forms) []byte {
	var b bytes.Buffer
	write(&b, root.With("$schema", "http://json-schema.org/draft-07/schema#").With("title", title).With("definitions", definitions), "", true)
	return append(b.Bytes(), '\n')
}

func write(b *bytes.Buffer, value any, indent string, spread bool) {
	fields := map[string]any{}
	switch v := value.(type) {
	case Schema:
		fields = v
	case Forms:
		for name, form := range v {
			fields[name] = form
		}
	}
	if len(fields) == 0 || !spread {
		text, _ := json.Marshal(value) // it is made of maps, lists and scalars
		b.Write(text)
		return
	}
	separator := "{"
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		fmt.Fprintf(b, "%s\n%s  %q: ", separator, indent, name)
		inner, _ := fields[name].(Schema)
		write(b, fields[name], indent+"  ", inner["description"] == nil)
		separator = ","
	}
	fmt.Fprintf(b, "\n%s}", indent)
}
