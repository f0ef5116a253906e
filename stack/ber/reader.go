package ber

import "fmt"

// maxDepth bounds how deep elements may nest.
const maxDepth = 48

// Reader steps through elements that follow one another. It is a small value: copy it to look ahead.
type Reader struct {
	rest   []byte
	offset int
	depth  int
}

// NewReader returns a reader of b. What it returns aliases b.
func NewReader(b []byte) Reader { return Reader{rest: b} }

// NewReaderAt is NewReader for bytes that lie at offset in a larger message.
func NewReaderAt(b []byte, offset int) Reader { return Reader{rest: b, offset: offset} }

// Parse reads the one element that fills b.
func Parse(b []byte) (Element, error) {
	r := NewReader(b)
	e, err := r.Next()
	if err != nil {
		return Element{}, err
	}
	return e, r.End()
}

// More reports whether any octets are left.
func (r *Reader) More() bool { return len(r.rest) > 0 }

// Offset returns the place of the next element.
func (r *Reader) Offset() int { return r.offset }

// Rest returns the octets not yet read.
func (r *Reader) Rest() []byte { return r.rest }

// End returns an error if any octets are left.
func (r *Reader) End() error {
	if r.More() {
		return errorAt(r.offset, "%s the last element", octetsFollow(len(r.rest)))
	}
	return nil
}

// Peek returns the next element's tag, or 0 if there is none or it cannot be read.
func (r *Reader) Peek() Tag {
	tag, _, _ := readTag(r.rest)
	return tag
}

// Next reads an element. After an error the reader has not moved.
func (r *Reader) Next() (e Element, err error) {
	err = r.Read(&e)
	return e, err
}

// Read is Next into an element that the caller holds, which saves a copy on a hot path.
func (r *Reader) Read(e *Element) error {
	b := r.rest
	if len(b) < 2 || b[0]&highTag == highTag || b[0]&^0x20 == 0 || b[1] >= 0x80 || int(b[1]) > len(b)-2 || r.depth >= maxDepth {
		return r.readAnyForm(e)
	}
	end := 2 + int(b[1])
	r.take(e, Tag(b[0]&0xe0)<<24|Tag(b[0]&highTag), 2, end, end)
	return nil
}

// expect reads an element that must have the given tag. Where that is primitive the constructed
// form passes too, since a string may come in either; the Element's methods refuse it elsewhere.
func (r *Reader) expect(tag Tag) (Element, error) {
	if !r.More() {
		return Element{}, errorAt(r.offset, "%v is missing", tag)
	}
	e, err := r.Next()
	switch {
	case err != nil:
		return Element{}, err
	case !e.Tag.Is(tag):
		return Element{}, e.Errorf("expected %v, found %v", tag, e.Tag)
	case tag.IsConstructed() && !e.Tag.IsConstructed():
		return Element{}, e.Errorf("%v is primitive but must be constructed", tag)
	}
	return e, nil
}

func (r *Reader) take(e *Element, tag Tag, contentStart, contentEnd, end int) {
	e.Tag, e.Offset = tag, r.offset
	e.Raw, e.Content = r.rest[:end:end], r.rest[contentStart:contentEnd:contentEnd]
	e.header, e.depth = uint8(contentStart), uint8(r.depth)
	r.rest = r.rest[end:]
	r.offset += end
}

func (r *Reader) readAnyForm(e *Element) error {
	h, err := readHeader(r.rest, r.offset)
	switch {
	case err != nil:
		return err
	case r.depth >= maxDepth:
		return tooDeep(r.offset)
	case !h.indefinite:
		r.take(e, h.tag, h.size, h.size+h.length, h.size+h.length)
		return nil
	}
	end, err := r.findEnd(h.size)
	if err != nil {
		return err
	}
	r.take(e, h.tag, h.size, end-2, end)
	return nil
}

// findEnd returns the index after the end-of-contents octets (X.690, 8.1.5) of the next element,
// whose contents start at i.
func (r *Reader) findEnd(i int) (int, error) {
	for open := 1; open > 0; {
		b := r.rest[i:]
		if len(b) < 2 {
			return 0, errorAt(r.offset, "an element of indefinite length has no end-of-contents")
		}
		if b[0] == 0 && b[1] == 0 {
			open--
			i += 2
			continue
		}
		h, err := readHeader(b, r.offset+i)
		if err != nil {
			return 0, err
		}
		if h.indefinite {
			if open++; r.depth+open > maxDepth {
				return 0, tooDeep(r.offset + i)
			}
		}
		i += h.size + h.length
	}
	return i, nil
}

type header struct {
	tag          Tag
	size, length int
	indefinite   bool
}

// readHeader reads an identifier and a length, and checks that b holds that many octets more.
func readHeader(b []byte, offset int) (header, error) {
	tag, n, fault := readTag(b)
	switch {
	case fault != "":
		return header{}, &Error{offset, fault}
	case n == len(b):
		return header{}, errorAt(offset, "%v has no length", tag)
	}
	first := int(b[n])
	h := header{tag: tag, size: n + 1}
	switch {
	case first < 0x80:
		h.length = first
	case first == 0x80 && !tag.IsConstructed():
		return header{}, errorAt(offset, "%v is primitive but has an indefinite length", tag)
	case first == 0x80:
		h.indefinite = true
	case first == 0xff:
		return header{}, errorAt(offset, "%v has the reserved length octet ff", tag)
	case first&0x7f > len(b)-h.size:
		return header{}, errorAt(offset, "the length of %v is cut short", tag)
	default:
		for _, c := range b[h.size : h.size+first&0x7f] {
			if h.length >= 1<<23 {
				return header{}, errorAt(offset, "%v has a length beyond any message", tag)
			}
			h.length = h.length<<8 | int(c)
		}
		h.size += first & 0x7f
	}
	if h.length > len(b)-h.size {
		return header{}, errorAt(offset, "%v has length %d, but only %s", tag, h.length, octetsFollow(len(b)-h.size))
	}
	return h, nil
}

func readTag(b []byte) (tag Tag, size int, fault string) {
	if len(b) == 0 {
		return 0, 0, "an element is missing"
	}
	number, size := Tag(b[0]&highTag), 1
	if number == highTag {
		number = 0
		for more := true; more; size++ {
			switch {
			case size == len(b):
				return 0, 0, "a tag is cut short"
			case size > 4:
				return 0, 0, "a tag number is too large"
			}
			number, more = number<<7|Tag(b[size]&0x7f), b[size] >= 0x80
		}
	}
	if tag = Tag(b[0]&0xe0)<<24 | number; tag.Is(0) {
		return 0, 0, "end-of-contents where an element should start"
	}
	return tag, size, ""
}

func tooDeep(offset int) error { return errorAt(offset, "elements nest more than %d deep", maxDepth) }

func errorAt(offset int, format string, args ...any) error {
	return &Error{offset, fmt.Sprintf(format, args...)}
}

func octetsFollow(n int) string {
	if n == 1 {
		return "1 octet follows"
	}
	return fmt.Sprint(n, " octets follow")
}
