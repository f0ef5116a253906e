package tcap

import (
	"strconv"

	"coresim/stack/ber"
	"coresim/stack/internal/enum"
)

// ComponentType is the number of a component's context tag.
type ComponentType uint8

// The component types of Q.773, 4.2.2.2.
const (
	Invoke              ComponentType = 1
	ReturnResultLast    ComponentType = 2
	ReturnError         ComponentType = 3
	Reject              ComponentType = 4
	ReturnResultNotLast ComponentType = 7
)

var componentTypeNames = []string{
	Invoke: "invoke", ReturnResultLast: "returnResultLast", ReturnError: "returnError", Reject: "reject",
	ReturnResultNotLast: "returnResultNotLast",
}

// String returns the type's name in the ASN.1.
func (t ComponentType) String() string { return enum.Name(componentTypeNames, t, "") }

// InvokeID tells apart the operations that one side has invoked in a transaction.
type InvokeID int8

// Code names an operation or an error: by an object identifier if Global is set, else by Local.
type Code struct {
	Local  int32
	Global ber.OID
}

// String returns the number, or the object identifier with dots.
func (c Code) String() string {
	if len(c.Global) > 0 {
		return c.Global.String()
	}
	return strconv.Itoa(int(c.Local))
}

// Component is one request or reply.
type Component struct {
	Type       ComponentType
	InvokeID   InvokeID
	NoInvokeID bool // a Reject of a component whose id could not be read

	HasLinkedID bool
	LinkedID    InvokeID

	// HasCode is false in a Reject, and in a result that is no more than its invoke id. Encoding
	// looks at it only in a result without a parameter.
	HasCode bool
	Code    Code
	// Parameter is a whole element with its tag and length, or empty.
	Parameter []byte

	Problem Problem // of a Reject

	Span, InvokeIDSpan, CodeSpan, ParameterSpan Span
}

// Problem is the reason for a Reject: its ProblemType in the high octet and its code in the low.
type Problem uint16

// ProblemType says what kind of component was rejected.
type ProblemType uint8

// The problem types of Q.773, 4.2.2.6.
const (
	GeneralProblem ProblemType = iota
	InvokeProblem
	ReturnResultProblem
	ReturnErrorProblem
)

// The general problems.
const (
	UnrecognizedComponent Problem = Problem(GeneralProblem)<<8 + iota
	MistypedComponent
	BadlyStructuredComponent
)

// The invoke problems.
const (
	DuplicateInvokeID Problem = Problem(InvokeProblem)<<8 + iota
	UnrecognizedOperation
	MistypedArgument
	InvokeResourceLimitation
	InitiatingRelease
	UnrecognizedLinkedID
	LinkedResponseUnexpected
	UnexpectedLinkedOperation
)

// The return result problems.
const (
	ResultUnrecognizedInvokeID Problem = Problem(ReturnResultProblem)<<8 + iota
	ReturnResultUnexpected
	MistypedResult
)

// The return error problems.
const (
	ErrorUnrecognizedInvokeID Problem = Problem(ReturnErrorProblem)<<8 + iota
	ReturnErrorUnexpected
	UnrecognizedError
	UnexpectedError
	MistypedErrorParameter
)

var problemTypeNames = []string{"generalProblem", "invokeProblem", "returnResultProblem", "returnErrorProblem"}

var problemNames = [...][]string{
	GeneralProblem: {"unrecognizedComponent", "mistypedComponent", "badlyStructuredComponent"},
	InvokeProblem: {
		"duplicateInvokeID", "unrecognizedOperation", "mistypedParameter", "resourceLimitation",
		"initiatingRelease", "unrecognizedLinkedID", "linkedResponseUnexpected", "unexpectedLinkedOperation",
	},
	ReturnResultProblem: {"unrecognizedInvokeID", "returnResultUnexpected", "mistypedParameter"},
	ReturnErrorProblem: {
		"unrecognizedInvokeID", "returnErrorUnexpected", "unrecognizedError", "unexpectedError", "mistypedParameter",
	},
}

// String returns the type's name, such as invokeProblem.
func (t ProblemType) String() string { return enum.Name(problemTypeNames, t, "") }

// NewProblem returns the problem of a type that has the given code.
func NewProblem(t ProblemType, code uint8) Problem { return Problem(t)<<8 | Problem(code) }

// Type returns the kind of component that p is about.
func (p Problem) Type() ProblemType { return ProblemType(p >> 8) }

// code returns p's number within its type.
func (p Problem) code() uint8 { return uint8(p) }

// String returns the problem's name within its type, or its number if it has none.
func (p Problem) String() string {
	if p.Type() > ReturnErrorProblem {
		return strconv.Itoa(int(p.code()))
	}
	return enum.Name(problemNames[p.Type()], p.code(), "")
}
