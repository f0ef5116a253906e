package tree

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
)

// maxJSONDepth bounds the nesting of JSON that is read.
const maxJSONDepth = 200

// MarshalJSON writes the value with its fields in order.
func (n *Node) MarshalJSON() ([]byte, error) { return n.AppendJSON(nil), nil }

// AppendJSON appends the value as JSON on one line.
func (n *Node) AppendJSON(b []byte) []byte {
	switch {
	case n == nil || n.Kind == Null:
		return append(b, "null"...)
	case n.Kind == String:
		return appendJSONString(b, n.Text)
	case n.IsScalar():
		return append(b, n.Text...)
	}
	brackets := "[]"
	if n.Kind == Map {
		brackets = "{}"
	}
	b = append(b, brackets[0])
	for i, c := range n.Children {
		if i > 0 {
			b = append(b, ',')
		}
		if n.Kind == Map {
			b = append(appendJSONString(b, c.Name), ':')
		}
		b = c.AppendJSON(b)
	}
	return append(b, brackets[1])
}

// appendJSONString escapes more than JSON asks for, so that the output is safe on a terminal too.
func appendJSONString(b []byte, s string) []byte {
	b = append(b, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case r >= ' ' && r <= '~':
			b = append(b, byte(r))
		case r == '\n':
			b = append(b, `\n`...)
		case steers(r):
			b = fmt.Appendf(b, `\u%04x`, r)
		default:
			b = append(b, string(r)...)
		}
	}
	return append(b, '"')
}

// UnmarshalJSON reads a value and keeps its fields in order.
func (n *Node) UnmarshalJSON(data []byte) error {
	dec := json.NewDecoder(bytes.NewReader(data))
	dec.UseNumber()
	return n.readJSON(dec, 0)
}

func (n *Node) readJSON(dec *json.Decoder, depth int) error {
	token, err := dec.Token()
	if err != nil {
		return err
	}
	*n = Node{Name: n.Name}
	switch v := token.(type) {
	case bool:
		n.Kind, n.Text = Bool, strconv.FormatBool(v)
	case json.Number:
		n.Kind, n.Text = Number, v.String()
	case string:
		n.Kind, n.Text = String, v
	case json.Delim:
		n.Kind = List
		if v == '{' {
			n.Kind = Map
		}
		return n.readJSONChildren(dec, depth+1)
	}
	return nil
}

func (n *Node) readJSONChildren(dec *json.Decoder, depth int) error {
	if depth > maxJSONDepth {
		return fmt.Errorf("JSON is nested more than %d deep", maxJSONDepth)
	}
	for dec.More() {
		c := new(Node)
		if n.Kind == Map {
			key, err := dec.Token()
			if err != nil {
				return err
			}
			c.Name, _ = key.(string) // the decoder refuses any other key
		}
		if err := c.readJSON(dec, depth); err != nil {
			return err
		}
		n.Add(c)
	}
	_, err := dec.Token()
	return err
}
