package gsmmap

import (
	"strconv"

	"coresim/internal/asn"
)

// ErrorCode is an error's local code.
type ErrorCode int

// String returns the standard's name, or else "error" and the number.
func (c ErrorCode) String() string {
	if t := ErrorByCode(c, NewestVersion); t != nil {
		return t.Name()
	}
	return "error " + strconv.Itoa(int(c))
}

// Error is the failure of an operation, as its performer reports it. The variables such as
// [ErrUnknownSubscriber] are shared: use With to give one a parameter.
type Error struct {
	Code  ErrorCode
	Param Value // or nil
}

// Error returns the standard's name, such as unknownSubscriber.
func (e *Error) Error() string { return e.Code.String() }

// Is makes errors.Is compare codes, whatever the parameters.
func (e *Error) Is(target error) bool {
	other, ok := target.(*Error)
	return ok && other != nil && other.Code == e.Code
}

// With returns a new error of the same code, with a parameter.
func (e *Error) With(param Value) *Error { return &Error{e.Code, param} }

// ErrorType describes an error in the form of one or more versions.
type ErrorType struct {
	def       *asn.ErrorType
	parameter *Parameter
}

func newErrorType(def *asn.ErrorType, newValue func() Value) *ErrorType {
	return &ErrorType{def, newParameter(def.Parameter, newValue)}
}

// Code returns the local code.
func (t *ErrorType) Code() ErrorCode { return ErrorCode(t.def.Code) }

// Name returns the standard's name.
func (t *ErrorType) Name() string { return t.def.Name }

// Parameter returns the form of the parameter, or nil if there is none.
func (t *ErrorType) Parameter() *Parameter { return t.parameter }
