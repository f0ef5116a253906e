package dissect

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"coresim/internal/kernel/tree"
)

// maxJSON bounds the JSON of one message, or of one list of messages.
const maxJSON = 16 << 20

var errTooMuchJSON = fmt.Errorf("one JSON value is limited to %d MiB; give one message a line", maxJSON>>20)

// Trees reads the JSON of messages for Encode: objects that follow one another, or a list of them.
// Each tree has the Line at which its value starts. An error ends the sequence.
func Trees(r io.Reader) iter.Seq2[*tree.Node, error] {
	return func(yield func(*tree.Node, error) bool) {
		in := &lineCounter{in: asUTF8(r)}
		dec := json.NewDecoder(in)
		for count := 0; ; count++ {
			var raw json.RawMessage
			err := dec.Decode(&raw)
			if errors.Is(err, io.EOF) && count > 0 {
				return
			}
			if err != nil {
				yield(nil, in.explain(err))
				return
			}
			if err := in.checkUTF8(dec.InputOffset()); err != nil {
				yield(nil, err)
				return
			}
			n, line := new(tree.Node), in.advance(dec.InputOffset()-int64(len(raw)))
			if err := n.UnmarshalJSON(raw); err != nil {
				yield(nil, fmt.Errorf("line %d: %w", line, err))
				return
			}
			in.advance(dec.InputOffset())
			messages := []*tree.Node{n}
			if n.Kind == tree.List && len(n.Children) > 0 {
				messages = n.Children
			}
			for _, m := range messages {
				if m.Line = line; !yield(m, nil) {
					return
				}
			}
		}
	}
}

// asUTF8 drops a byte-order mark and converts UTF-16, which is what Windows shells redirect in.
func asUTF8(r io.Reader) io.Reader {
	in := bufio.NewReader(r)
	var unmarked transform.Transformer = transform.Nop
	switch start, _ := in.Peek(2); { // an error comes again on reading
	case len(start) < 2:
	case start[1] == 0:
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
	case start[0] == 0:
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	}
	return transform.NewReader(in, unicode.BOMOverride(unmarked))
}

// lineCounter keeps what a JSON decoder has read and not yet used, to turn offsets into lines.
type lineCounter struct {
	in     io.Reader
	held   []byte
	offset int64 // of held
	lines  int   // that end before held
}

func (c *lineCounter) Read(p []byte) (int, error) {
	if len(c.held) > maxJSON {
		return 0, errTooMuchJSON
	}
	n, err := c.in.Read(p)
	c.held = append(c.held, p[:n]...)
	return n, err
}

// advance forgets what is before an offset, and returns the line there.
func (c *lineCounter) advance(offset int64) int {
	n := min(max(offset-c.offset, 0), int64(len(c.held)))
	c.lines += bytes.Count(c.held[:n], []byte("\n"))
	c.held, c.offset = c.held[n:], c.offset+n
	return c.lines + 1
}

// checkUTF8 refuses other encodings before an offset, since package json would replace their letters unnoticed.
func (c *lineCounter) checkUTF8(end int64) error {
	for at := int64(0); at < min(end-c.offset, int64(len(c.held))); {
		r, size := utf8.DecodeRune(c.held[at:])
		if r == utf8.RuneError && size == 1 {
			return fmt.Errorf("line %d: %s: it is not in UTF-8", c.advance(c.offset+at), notOurJSON)
		}
		at += int64(size)
	}
	return nil
}

const notOurJSON = "this is not the JSON that decode --json prints"

func (c *lineCounter) explain(err error) error {
	// The decoder's own offset is not exact in a stream, so the value is looked at again by itself.
	if _, ok := errors.AsType[*json.SyntaxError](err); ok {
		if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(c.held, new(json.RawMessage))); ok {
			if err := c.checkUTF8(c.offset + syntax.Offset); err != nil {
				return err
			}
			return fmt.Errorf("line %d: %s: %w", c.advance(c.offset+syntax.Offset-1), notOurJSON, err)
		}
	}
	switch {
	case errors.Is(err, io.EOF):
		return errors.New("there is no JSON in the input")
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("line %d: the JSON is cut short", c.advance(c.offset+int64(len(bytes.TrimRight(c.held, " \t\r\n")))))
	}
	return err
}
