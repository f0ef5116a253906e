package input

import (
	"bytes"
	"encoding/json"
	"iter"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// maxFields bounds the columns that the documents of a file make between them.
const maxFields = 1000

var startsWithDocument = regexp.MustCompile(`^\s*(\[\s*)?\{\s*"`)

// documents reads JSON objects, one after another or in a list as mongoexport writes them, as the records of a table.
func (p *Problems) documents(text []byte) (header, iter.Seq2[int, []string]) {
	var h header
	fields := map[string]int{}
	each := func(yield func(int, []string) bool) {
		d := json.NewDecoder(bytes.NewReader(text))
		if d.UseNumber(); bytes.TrimSpace(text)[0] == '[' {
			_, _ = d.Token() // that bracket
		}
		for line, counted := 1, 0; d.More(); {
			start := len(text) - len(bytes.TrimLeft(text[d.InputOffset():], ", \t\n"))
			line, counted = line+bytes.Count(text[counted:start], []byte("\n")), start
			var document map[string]any
			if d.Decode(&document) != nil {
				p.Add(line, "this is not a whole JSON object") // the decoder's words may quote a key
				return
			}
			record := make([]string, len(fields))
			flatten("", document, func(path, value string) {
				if _, known := fields[path]; !known && len(fields) <= maxFields {
					fields[path], h.headings, record = len(fields), append(h.headings, path), append(record, "")
				}
				record[fields[path]] = value
			})
			if len(fields) > maxFields {
				p.Add(line, "the objects have more fields than the limit of %d", maxFields)
				return
			}
			if !yield(line, record) {
				return
			}
		}
	}
	for range each { // a first pass, for the headings
	}
	return h, each
}

// flatten names each value by its dotted path. A list stays JSON, as it does in an exported cell.
func flatten(path string, value any, add func(path, value string)) {
	switch value := value.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			inner := strings.TrimPrefix(path+"."+key, ".")
			if strings.HasPrefix(key, "$") { // MongoDB's mark of a type, such as $numberLong
				inner = path
			}
			flatten(inner, value[key], add)
		}
	case string:
		add(path, value)
	default:
		text, _ := json.Marshal(value) // it came from JSON
		add(path, string(text))
	}
}
