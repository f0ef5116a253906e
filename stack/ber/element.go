package ber

// Element is one tag, length and contents, as read.
type Element struct {
	Tag           Tag
	header, depth uint8
	Offset        int    // of the identifier
	Raw           []byte // the whole element
	Content       []byte // without the end-of-contents octets of an indefinite length
}

// ContentOffset returns the place of the contents.
func (e *Element) ContentOffset() int { return e.Offset + int(e.header) }

// Children returns a reader of the elements inside a constructed one.
func (e *Element) Children() Reader {
	return Reader{rest: e.Content, offset: e.ContentOffset(), depth: int(e.depth) + 1}
}

// Again returns a reader of the element itself.
func (e *Element) Again() Reader { return Reader{rest: e.Raw, offset: e.Offset, depth: int(e.depth)} }

// Errorf returns an *Error at the element's offset.
func (e *Element) Errorf(format string, args ...any) error { return errorAt(e.Offset, format, args...) }

func (e *Element) primitive(what string, minSize, maxSize int) error {
	switch {
	case e.Tag.IsConstructed():
		return e.Errorf("%v is constructed but %s is primitive", e.Tag, what)
	case len(e.Content) < minSize || len(e.Content) > maxSize:
		return e.Errorf("%s cannot have length %d", what, len(e.Content))
	}
	return nil
}

// Int reads an INTEGER or ENUMERATED of up to 64 bits.
func (e *Element) Int() (int64, error) {
	if err := e.primitive("an integer", 1, 8); err != nil {
		return 0, err
	}
	v := int64(int8(e.Content[0]))
	for _, c := range e.Content[1:] {
		v = v<<8 | int64(c)
	}
	return v, nil
}

// Bool reads a BOOLEAN.
func (e *Element) Bool() (bool, error) {
	if err := e.primitive("a BOOLEAN", 1, 1); err != nil {
		return false, err
	}
	return e.Content[0] != 0, nil
}

// Null checks a NULL.
func (e *Element) Null() error { return e.primitive("a NULL", 0, 0) }

// Octets reads an OCTET STRING or a character string. Only the constructed form allocates.
func (e *Element) Octets() ([]byte, error) {
	if !e.Tag.IsConstructed() {
		return e.Content, nil
	}
	joined := make([]byte, 0, len(e.Content))
	err := segments(*e, OctetString, func(part Element) error {
		joined = append(joined, part.Content...)
		return nil
	})
	return joined, err
}

// Bits reads a BIT STRING of n bits; bit 0 is the top of the first octet. Contents of no octets,
// which live equipment sends, count as no bits. Only the constructed form allocates.
func (e *Element) Bits() (octets []byte, n int, err error) {
	if !e.Tag.IsConstructed() {
		return e.primitiveBits()
	}
	return joinBits(*e)
}

func joinBits(e Element) (octets []byte, n int, err error) {
	err = segments(e, BitString, func(part Element) error {
		if n%8 != 0 {
			return part.Errorf("a segment follows one that ends within an octet")
		}
		more, count, err := part.primitiveBits()
		octets, n = append(octets, more...), n+count
		return err
	})
	return octets, n, err
}

func (e *Element) primitiveBits() ([]byte, int, error) {
	if len(e.Content) == 0 {
		return nil, 0, nil
	}
	unused, octets := int(e.Content[0]), e.Content[1:]
	if unused > 7 || unused > 8*len(octets) {
		return nil, 0, e.Errorf("a BIT STRING of length %d cannot have %d unused bits", len(octets), unused)
	}
	return octets, 8*len(octets) - unused, nil
}

// segments visits the primitive parts of a constructed string (X.690, 8.6.4 and 8.7.3).
func segments(e Element, tag Tag, visit func(Element) error) error {
	if !e.Tag.IsConstructed() {
		return visit(e)
	}
	for r := e.Children(); r.More(); {
		part, err := r.expect(tag)
		if err != nil {
			return err
		}
		if err := segments(part, tag, visit); err != nil {
			return err
		}
	}
	return nil
}
