package gsmmap

import (
	"cmp"
	"slices"

	"coresim/internal/kernel/tree"
	"coresim/internal/stack/mapcontext"
	"coresim/stack/gsmmap/internal/schemav2"
)

// codeLimit is above every local code of an operation or error.
const codeLimit = 128

// catalogue holds operations or errors by code, for versions 1, 2, and 3 onwards.
type catalogue[T any] [3][codeLimit]*T

// add enters an item for the versions from first to last, and for any other that has none of that code.
func (c *catalogue[T]) add(item *T, code int, first, last Version) {
	for v := Version(1); v <= 3; v++ {
		if c[v-1][code] == nil || v >= first && v <= last {
			c[v-1][code] = item
		}
	}
}

func (c *catalogue[T]) of(v Version) *[codeLimit]*T { return &c[min(max(v, 1), 3)-1] }

func (c *catalogue[T]) byCode(code int, v Version) *T {
	if code < 0 || code >= codeLimit {
		return nil
	}
	return c.of(v)[code]
}

func (c *catalogue[T]) list(v Version) []*T {
	return slices.DeleteFunc(slices.Clone(c.of(v)[:]), func(item *T) bool { return item == nil })
}

func (c *catalogue[T]) byName(name string, v Version, nameOf func(*T) string) *T {
	for _, item := range c.of(v) {
		if item != nil && tree.SameKeyword(nameOf(item), name) {
			return item
		}
	}
	return nil
}

var (
	operationCatalogue = catalogueOperations()
	errorCatalogue     = catalogueErrors()
)

// catalogueOperations takes version 2 from GSM 09.02, except where version 2 is still the newest:
// those operations TS 29.002 describes, with the fields that they have gained since.
func catalogueOperations() *catalogue[Operation] {
	c := new(catalogue[Operation])
	for _, def := range schemav2.Operations {
		c.add(newOperation(def, nil, nil), def.Code, 1, 2)
	}
	for _, op := range newestOperations {
		c.add(op, op.def.Code, min(op.Context().Version, 3), 3)
	}
	return c
}

// catalogueErrors uses the newest form throughout for the three errors whose parameter never changed.
func catalogueErrors() *catalogue[ErrorType] {
	c := new(catalogue[ErrorType])
	for _, def := range schemav2.Errors {
		c.add(newErrorType(def, nil), def.Code, 1, 2)
	}
	for _, t := range newestErrors {
		switch t.Code() {
		case ErrSSErrorStatus.Code, ErrSSIncompatibility.Code, ErrPWRegistrationFailure.Code:
			c.add(t, t.def.Code, 1, 3)
		default:
			c.add(t, t.def.Code, 3, 3)
		}
	}
	return c
}

// OperationByCode returns an operation in the form that it has in a context of that version, or nil.
// An operation that the version lacks comes in the form that it does have; [Context.Carries] says
// whether it belongs in a dialogue. The lookups by code and name also find what package camel has.
func OperationByCode(code OpCode, v Version) *Operation {
	if mapcontext.IsCAPCode(code) {
		return capOperations.byCode(int(mapcontext.Local(code)), max(v, 1)-1)
	}
	return operationCatalogue.byCode(int(code), v)
}

// OperationByName is OperationByCode for a name, in any letter case and with or without hyphens.
// Before version 3, mo-ForwardSM and mt-ForwardSM give forwardSM.
func OperationByName(name string, v Version) *Operation {
	op := cmp.Or(operationCatalogue.byName(name, NewestVersion, (*Operation).Name), capOperations.byName(name, NewestVersion, (*Operation).Name))
	switch {
	case op == nil:
		return operationCatalogue.byName(name, min(v, 2), (*Operation).Name)
	case op.Code() == OpMTForwardSM && v < 3:
		return OperationByCode(OpForwardSM, v)
	}
	return OperationByCode(op.Code(), v)
}

// Operations returns what OperationByCode gives of MAP for a version, in order of code.
func Operations(v Version) []*Operation { return operationCatalogue.list(v) }

// ErrorByCode returns an error in the form that it has in a context of that version, or nil. An
// error that the version lacks comes in the form that it does have.
func ErrorByCode(code ErrorCode, v Version) *ErrorType {
	if mapcontext.IsCAPCode(code) {
		return capErrors.byCode(int(mapcontext.Local(code)), v)
	}
	return errorCatalogue.byCode(int(code), v)
}

// ErrorByName is ErrorByCode for a name, in any letter case and with or without hyphens.
func ErrorByName(name string, v Version) *ErrorType {
	return cmp.Or(errorCatalogue.byName(name, v, (*ErrorType).Name), capErrors.byName(name, v, (*ErrorType).Name))
}

// Errors returns what ErrorByCode gives of MAP for a version, in order of code.
func Errors(v Version) []*ErrorType { return errorCatalogue.list(v) }
