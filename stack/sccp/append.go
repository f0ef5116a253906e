package sccp

import (
	"errors"
	"fmt"

	"coresim/stack/mtp"
)

// ErrTooLong is wrapped by the error for data or an address that does not fit its message.
var ErrTooLong = errors.New("too long")

// Append writes m after dst, with the variable parameters in the order of their pointers.
func (m *Message) Append(dst []byte, v mtp.Variant) ([]byte, error) {
	l := m.Type.layout()
	if l == nil {
		return dst, fmt.Errorf("SCCP: %v is not defined", m.Type)
	}
	if l.optional == nil && len(m.Optional) > 0 {
		return dst, fmt.Errorf("SCCP: %v has no optional part", m.Type)
	}
	out, name, err := m.append(dst, l, v)
	if err != nil {
		return dst, fmt.Errorf("SCCP: %v, %v: %w", m.Type, name, err)
	}
	return out, nil
}

// append returns, with an error, the parameter that it is about.
func (m *Message) append(dst []byte, l *layout, v mtp.Variant) (_ []byte, _ Param, err error) {
	dst = append(dst, byte(m.Type))
	for _, name := range l.fixed {
		if dst, err = m.appendValue(dst, name, v); err != nil {
			return nil, name, err
		}
	}
	pointer, width, pointers := len(dst), l.pointerOctets(), len(l.variable)
	if l.optional != nil {
		pointers++
	}
	dst = appendZeros(dst, pointers*width)
	for _, name := range l.variable {
		if err = pointHere(dst, pointer, width); err != nil {
			return nil, name, err
		}
		if dst, err = m.appendWithLength(dst, Option{Name: name}, name.lengthOctets(), v); err != nil {
			return nil, name, err
		}
		pointer += width
	}
	if l.optional == nil || m.Optional == nil {
		return dst, 0, nil
	}
	if err = pointHere(dst, pointer, width); err != nil {
		return nil, ParamData, err
	}
	for _, o := range m.Optional {
		if o.Name == paramEnd {
			return nil, o.Name, errors.New("it cannot be listed as a parameter")
		}
		if dst, err = m.appendWithLength(append(dst, byte(o.Name)), o, 1, v); err != nil {
			return nil, o.Name, err
		}
	}
	return append(dst, byte(paramEnd)), 0, nil
}

func (m *Message) appendWithLength(dst []byte, o Option, width int, v mtp.Variant) (_ []byte, err error) {
	at := len(dst)
	dst = appendZeros(dst, width)
	if o.Value != nil {
		dst = append(dst, o.Value...)
	} else if dst, err = m.appendValue(dst, o.Name, v); err != nil {
		return nil, err
	}
	if n := len(dst) - at - width; !putNumber(dst[at:], width, n) {
		return nil, fmt.Errorf("%w: %d octets, and its length field ends at %d", ErrTooLong, n, 1<<(8*width)-1)
	}
	return dst, nil
}

// pointHere makes the pointer at at lead to the end of b.
func pointHere(b []byte, at, width int) error {
	if n := len(b) - (at + width - 1); !putNumber(b[at:], width, n) {
		return fmt.Errorf("%w: a pointer cannot reach over %d octets", ErrTooLong, n)
	}
	return nil
}

func putNumber(b []byte, width, n int) (fits bool) {
	b[0] = byte(n)
	if width == 2 {
		b[1] = byte(n >> 8)
	}
	return n < 1<<(8*width)
}

func appendZeros(dst []byte, n int) []byte {
	for range n {
		dst = append(dst, 0)
	}
	return dst
}
