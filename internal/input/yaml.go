package input

import (
	"bytes"
	"strings"

	"gopkg.in/yaml.v3"

	"coresim/internal/kernel/tree"
)

const (
	maxValues = 1_000_000       // in one file, with each use of an alias counted in full
	maxText   = 2 * MaxYAMLSize // bytes of keys and scalars, counted likewise
	maxDepth  = 100
)

// YAML parses one document, in any encoding that Text takes. Every scalar is the text as typed, or
// Null; every node has its line, which for a map's field is the line of its key. An empty document
// is Null. If the text cannot be read at all, ok is false and p says why.
func (p *Problems) YAML(data []byte) (root Value, ok bool) {
	c := converter{problems: p, open: map[*yaml.Node]bool{}}
	node := &tree.Node{Line: 1}
	doc, ok := p.parseYAML(data)
	if doc != nil {
		node = c.convert(doc, 0)
	}
	return p.Value("", node), ok && !c.stopped
}

// ParseYAML is YAML for a piece of text that is not a file, such as a command's argument.
func ParseYAML(text string) (*tree.Node, error) {
	var p Problems
	root, _ := p.YAML([]byte(text))
	if err := p.Err(); err != nil {
		return nil, err
	}
	return root.Node, nil
}

func (p *Problems) parseYAML(data []byte) (*yaml.Node, bool) {
	if len(data) > MaxYAMLSize {
		p.Add(0, "%v", errTooLarge(MaxYAMLSize))
		return nil, false
	}
	text, ok := p.text(data)
	if !ok {
		return nil, false
	}
	// The parser builds its whole tree before it can be counted, so estimate first.
	if inline := countAll(text, ",", "[", "{"); inline > maxValues || inline+countAll(text, "- ", "? ", "\n") > 2*maxValues {
		p.Add(0, "the file holds more than the limit of %d values", maxValues)
		return nil, false
	}
	docs, err := parseDocuments(text)
	if err != nil {
		text = harmlessTabs.ReplaceAll(text, []byte("$1"))
		docs, err = parseDocuments(text)
	}
	switch {
	case err != nil:
		p.addSyntaxError(text, err)
		return nil, false
	case len(docs) == 0:
		return nil, true
	case len(docs) > 1:
		p.Add(docs[1].Line, `a second YAML document starts here; remove the "---", or make two files`)
	}
	return docs[0].Content[0], len(docs) == 1
}

func countAll(text []byte, marks ...string) (count int) {
	for _, mark := range marks {
		count += bytes.Count(text, []byte(mark))
	}
	return count
}

// converter makes a tree of the parser's nodes, with aliases and merge keys expanded.
type converter struct {
	problems     *Problems
	open         map[*yaml.Node]bool // anchors being converted, which an alias must not name
	values, text int
	stopped      bool
}

func (c *converter) convert(y *yaml.Node, depth int) *tree.Node {
	n := &tree.Node{Line: y.Line}
	if !c.admit(y, depth) {
		return n
	}
	if y.Anchor != "" {
		c.open[y] = true
		defer delete(c.open, y)
	}
	switch y.Kind {
	case yaml.AliasNode:
		n = c.convert(y.Alias, depth)
		n.Line = y.Line
	case yaml.SequenceNode:
		n.Kind = tree.List
		for _, item := range y.Content {
			n.Add(c.convert(item, depth+1))
		}
	case yaml.MappingNode:
		n.Kind = tree.Map
		c.addFields(n, y.Content, depth+1)
	default:
		if y.ShortTag() != "!!null" {
			n.Kind, n.Text = tree.String, y.Value
		}
		if y.Style == 0 {
			c.noteCut(n, y.LineComment)
		}
	}
	return n
}

func (c *converter) admit(y *yaml.Node, depth int) bool {
	c.values, c.text = c.values+1, c.text+len(y.Value)
	switch {
	case c.stopped:
	case c.values > maxValues:
		c.problems.Add(y.Line, "the file holds more than the limit of %d values, counting each use of an alias", maxValues)
	case c.text > maxText:
		c.problems.Add(y.Line, "aliases expand the file beyond the limit of %d MiB", maxText>>20)
	case depth > maxDepth:
		c.problems.Add(y.Line, "values are nested deeper than the limit of %d", maxDepth)
	case y.Kind == yaml.AliasNode && c.open[y.Alias]:
		c.problems.Add(y.Line, "the alias *%s is inside its own anchor", y.Value)
	default:
		if strings.HasPrefix(y.Tag, "!") && !strings.HasPrefix(y.Tag, "!!") {
			c.problems.Add(y.Line, "YAML takes text that starts with ! for a tag; put it in quotes") // it may be a password
		}
		return true
	}
	c.stopped = true
	return false
}

func (c *converter) addFields(n *tree.Node, pairs []*yaml.Node, depth int) {
	lines := make(map[string]int)
	var merged []*tree.Node
	for i := 0; i+1 < len(pairs) && !c.stopped; i += 2 {
		key, field := pairs[i], c.convert(pairs[i+1], depth)
		field.Line = key.Line
		if key.Kind == yaml.AliasNode {
			key = key.Alias
		}
		field.Name, c.text = key.Value, c.text+len(key.Value)
		switch first, repeated := lines[key.Value]; {
		case key.Kind != yaml.ScalarNode:
			c.problems.Add(field.Line, "a key must be a name, not a list or a map")
		case key.ShortTag() == "!!merge":
			merged = append(merged, c.mergedFields(field)...)
		case repeated:
			c.problems.Add(field.Line, "%q is given twice; the first is on line %d", key.Value, first)
		default:
			lines[key.Value] = field.Line
			n.Add(field)
			if field.Kind == tree.Null {
				c.noteCut(field, key.LineComment)
			}
		}
	}
	for _, field := range merged {
		if _, overridden := lines[field.Name]; !overridden {
			lines[field.Name] = field.Line
			n.Add(field)
		}
	}
}

// mergedFields returns what the value of a "<<" key brings in, the fields that win first.
func (c *converter) mergedFields(value *tree.Node) []*tree.Node {
	maps := []*tree.Node{value}
	if value.Kind == tree.List {
		maps = value.Children
	}
	var fields []*tree.Node
	for _, m := range maps {
		if m.Kind == tree.Map {
			fields = append(fields, m.Children...)
		} else if !c.stopped {
			c.problems.Add(value.Line, `"<<" merges a map or a list of maps`)
		}
	}
	return fields
}

func (c *converter) noteCut(n *tree.Node, comment string) {
	if comment == "" {
		return
	}
	if c.problems.cuts == nil {
		c.problems.cuts = make(map[*tree.Node]string)
	}
	c.problems.cuts[n] = comment
}
