package mlp

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"coresim/internal/input"
)

// The limits on a request.
const (
	MaxSize  = 64 << 10
	maxDepth = 16
)

// xmlElement is a part of an XML document. A nil one stands for one that is absent.
type xmlElement struct {
	name       string
	attributes []xml.Attr
	text       []byte
	children   []*xmlElement
}

// readDocument never fetches a DTD, and knows no entity but those of XML itself.
func readDocument(r io.Reader) (*xmlElement, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxSize+1))
	if err != nil {
		return nil, Faultf(SyntaxError, "the request broke off")
	}
	if len(data) > MaxSize {
		return nil, Faultf(FormatError, "the request is longer than %d bytes", MaxSize)
	}
	if data, err = toUTF8(data); err != nil {
		return nil, Faultf(SyntaxError, "%v", err)
	}
	d := xml.NewDecoder(bytes.NewReader(data))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // toUTF8 has seen to that
	open := []*xmlElement{new(xmlElement)}
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, Faultf(SyntaxError, "%.200v", err)
		}
		switch inner := open[len(open)-1]; token := token.(type) {
		case xml.StartElement:
			if len(open) > maxDepth {
				return nil, Faultf(SyntaxError, "elements are nested more than %d deep", maxDepth)
			}
			e := &xmlElement{name: token.Name.Local, attributes: token.Attr}
			inner.children, open = append(inner.children, e), append(open, e)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			inner.text = append(inner.text, token...)
		}
	}
	if len(open[0].children) != 1 || open[0].value() != "" {
		return nil, Faultf(SyntaxError, "the request must be one XML element, svc_init")
	}
	return open[0].children[0], nil
}

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml\s[^>]*\bencoding\s*=\s*["']([^"']*)`)

// toUTF8 goes by a byte-order mark or the zeros of UTF-16, and else by the declaration.
func toUTF8(data []byte) ([]byte, error) {
	if bytes.HasPrefix(data, []byte("\ufeff")) || bytes.IndexByte(data[:min(len(data), 4)], 0) >= 0 {
		return input.Text(data)
	}
	label := declaredEncoding.FindSubmatch(data)
	// What could be read this far is not UTF-16. Some libraries say so of any text that they write to a string.
	if label == nil || bytes.HasPrefix(bytes.ToLower(label[1]), []byte("utf")) {
		return data, nil
	}
	encoding, err := htmlindex.Get(string(label[1]))
	if err != nil {
		return nil, fmt.Errorf("the encoding %.40q is not known; use UTF-8", label[1])
	}
	return encoding.NewDecoder().Bytes(data)
}

// find returns the first element at a path below e.
func (e *xmlElement) find(path ...string) *xmlElement {
	if e == nil || len(path) == 0 {
		return e
	}
	for _, child := range e.children {
		if child.name == path[0] {
			return child.find(path[1:]...)
		}
	}
	return nil
}

func (e *xmlElement) value() string {
	if e == nil {
		return ""
	}
	return string(bytes.TrimSpace(e.text))
}

func (e *xmlElement) attribute(name, otherwise string) string {
	if e != nil {
		for _, a := range e.attributes {
			if a.Name.Local == name {
				return cmp.Or(strings.TrimSpace(a.Value), otherwise)
			}
		}
	}
	return otherwise
}

func branch(name string, children ...*xmlElement) *xmlElement {
	return &xmlElement{name: name, children: children}
}

func leaf(name, format string, args ...any) *xmlElement {
	return &xmlElement{name: name, text: fmt.Appendf(nil, format, args...)}
}

func (e *xmlElement) with(attribute, value string) *xmlElement {
	e.attributes = append(e.attributes, xml.Attr{Name: xml.Name{Local: attribute}, Value: value})
	return e
}

// MarshalXML implements xml.Marshaler, which keeps any text as text.
func (e *xmlElement) MarshalXML(enc *xml.Encoder, _ xml.StartElement) error {
	start := xml.StartElement{Name: xml.Name{Local: e.name}, Attr: e.attributes}
	return errors.Join(enc.EncodeToken(start), enc.EncodeToken(xml.CharData(e.text)), enc.Encode(e.children), enc.EncodeToken(start.End()))
}
