package tcap

import (
	"errors"
	"fmt"

	"coresim/stack/ber"
)

// The tags of Q.773, 4.2. The first three are completed by a type's number.
const (
	tagMessage   = ber.Application | ber.Constructed
	tagComponent = ber.Context | ber.Constructed
	tagProblem   = ber.Context

	tagOTID             = ber.Application | 8
	tagDTID             = ber.Application | 9
	tagAbortCause       = ber.Application | 10
	tagDialoguePortion  = ber.Application | ber.Constructed | 11
	tagComponentPortion = ber.Application | ber.Constructed | 12
	tagLinkedID         = ber.Context
	tagLinkedIDAbsent   = ber.Context | 1

	tagAARQ            = ber.Application | ber.Constructed // and AUDT
	tagAARE            = ber.Application | ber.Constructed | 1
	tagABRT            = ber.Application | ber.Constructed | 4
	tagProtocolVersion = ber.Context
	tagAbortSource     = ber.Context
	tagContextName     = ber.Context | ber.Constructed | 1
	tagResult          = ber.Context | ber.Constructed | 2
	tagDiagnostic      = ber.Context | ber.Constructed | 3
	tagDiagnosticUser  = ber.Context | ber.Constructed | 1 // the provider's is the next
	tagUserInfo        = ber.Context | ber.Constructed | 30
	tagSingleASN1Type  = ber.Context | ber.Constructed
	tagDescriptor      = ber.Universal | 7
)

// cursor reads elements, and reports each fault with the name of its field.
type cursor struct{ ber.Reader }

// element is an element that was read, or the zero value for one that is absent.
type element struct{ ber.Element }

func (e *element) present() bool { return e.Raw != nil }

func (e *element) inside() cursor { return cursor{e.Children()} }

func (e *element) span() Span { return Span{e.Offset, len(e.Raw)} }

// wrong is the fault of elements that are well encoded but not the ones that belong there.
func wrong(offset int, field, format string, args ...any) *DecodeError {
	return &DecodeError{Field: field, Offset: offset, Reason: fmt.Sprintf(format, args...)}
}

// broken is the fault of an encoding that breaks the rules.
func broken(offset int, field string, err error) *DecodeError {
	fault := &DecodeError{Field: field, Offset: offset, Reason: err.Error(), syntax: true}
	if inner := new(ber.Error); errors.As(err, &inner) {
		fault.Offset, fault.Reason = inner.Offset, inner.Reason
	}
	return fault
}

func (c *cursor) at(tag ber.Tag) bool { return c.More() && c.Peek() == tag }

func (c *cursor) next(e *element, field string) *DecodeError {
	if err := c.Read(&e.Element); err != nil {
		return broken(c.Offset(), field, err)
	}
	return nil
}

func (c *cursor) expect(e *element, tag ber.Tag, field string) *DecodeError {
	if !c.More() {
		return wrong(c.Offset(), field, "it is missing")
	}
	if err := c.next(e, field); err != nil {
		return err
	}
	switch {
	case e.Tag == tag:
		return nil
	case e.Tag.Is(tag):
		return broken(e.Offset, field, errors.New("its tag has the wrong form, primitive or constructed"))
	}
	return wrong(e.Offset, field, "expected %v, found %v", tag, e.Tag)
}

func (c *cursor) optional(e *element, tag ber.Tag, field string) *DecodeError {
	if !c.at(tag) {
		*e = element{}
		return nil
	}
	return c.next(e, field)
}

// finish checks that nothing is left.
func (c *cursor) finish(field string) *DecodeError {
	if !c.More() {
		return nil
	}
	var e element
	if err := c.next(&e, field); err != nil {
		return err
	}
	return wrong(e.Offset, field, "%v does not belong here", e.Tag)
}

func (c *cursor) integer(tag ber.Tag, field string, low, high int64) (int64, Span, *DecodeError) {
	var e element
	if err := c.expect(&e, tag, field); err != nil {
		return 0, Span{}, err
	}
	v, err := e.Int()
	switch {
	case err != nil:
		return 0, Span{}, broken(e.Offset, field, err)
	case v < low || v > high:
		return 0, Span{}, wrong(e.Offset, field, "%d is not within %d to %d", v, low, high)
	}
	return v, e.span(), nil
}

func (c *cursor) explicitInteger(tag ber.Tag, field string, high int64) (int64, *DecodeError) {
	var e element
	if err := c.expect(&e, tag, field); err != nil {
		return 0, err
	}
	in := e.inside()
	v, _, err := in.integer(ber.Integer, field, 0, high)
	if err != nil {
		return 0, err
	}
	return v, in.finish(field)
}

func (c *cursor) oid(field string) (ber.OID, Span, *DecodeError) {
	var e element
	if err := c.expect(&e, ber.ObjectIdentifier, field); err != nil {
		return "", Span{}, err
	}
	if string(e.Content) == dialogueSyntax {
		return dialogueSyntax, e.span(), nil // in most messages, so worth saving the copy
	}
	oid, err := e.OID()
	if err != nil {
		return "", Span{}, broken(e.Offset, field, err)
	}
	return oid, e.span(), nil
}

// elementLen returns the size of the element at the start of b, or 0 if there is none.
func elementLen(b []byte) int {
	r := ber.NewReader(b)
	e, _ := r.Next() // empty after an error
	return len(e.Raw)
}
