// Package catalogue lists what MAP and CAP have together, for those who treat the two alike.
package catalogue

import (
	"slices"

	"coresim/internal/stack/mapcontext"
	"coresim/stack/ber"
	"coresim/stack/gsmmap"
	"coresim/stack/tcap"
)

// localCodes is above every local code of CAP's.
const localCodes = 128

func withCAP[T any, Code ~int](list []*T, byCode func(Code, gsmmap.Version) *T, v gsmmap.Version) []*T {
	for code := range Code(localCodes) {
		if item := byCode(mapcontext.CAPCodes+code, v); item != nil {
			list = append(list, item)
		}
	}
	return list
}

// Operations returns MAP's operations in a version, and then CAP's in that phase.
func Operations(v gsmmap.Version) []*gsmmap.Operation {
	return withCAP(gsmmap.Operations(v), gsmmap.OperationByCode, v)
}

// Errors is Operations for errors. The two protocols have some names in common.
func Errors(v gsmmap.Version) []*gsmmap.ErrorType {
	return withCAP(gsmmap.Errors(v), gsmmap.ErrorByCode, v)
}

// Contexts returns every version of every context.
func Contexts() []gsmmap.Context {
	all := gsmmap.Contexts()
	for id := gsmmap.ContextID(mapcontext.CAPCall); mapcontext.IsCAP(id); id++ {
		for phase := range gsmmap.NewestVersion + 1 {
			if c, known := id.Newest().At(phase); known {
				all = append(all, c)
			}
		}
	}
	return all
}

var capErrors = withCAP(nil, gsmmap.ErrorByCode, gsmmap.NewestVersion)

// CAPError returns the error of CAP's that is meant by one of either protocol, and whether there is one.
func CAPError(code gsmmap.ErrorCode) (gsmmap.ErrorCode, bool) {
	name := code.String()
	if code == gsmmap.ErrDataMissing.Code {
		name = "missingParameter"
	}
	if i := slices.IndexFunc(capErrors, func(e *gsmmap.ErrorType) bool { return e.Name() == name }); i >= 0 {
		return capErrors[i].Code(), true
	}
	return code, false
}

// capAbortSyntax is id-CAP-U-ABORT-Reason, 0.4.0.0.1.1.2.2.
const capAbortSyntax ber.OID = "\x04\x00\x00\x01\x01\x02\x02"

// CAPAbort is why a user of CAP aborts a dialogue (TS 29.078, 5.7).
type CAPAbort int64

// The reasons that are given here.
const (
	NoReasonGiven           CAPAbort = 1
	ApplicationTimerExpired CAPAbort = 2
	AbnormalProcessing      CAPAbort = 4
	Congestion              CAPAbort = 5
)

var capAbortNames = []string{
	"no-reason-given", "application-timer-expired", "not-allowed-procedures", "abnormal-processing", "congestion",
	"invalid-reference", "missing-reference", "overlapping-dialogue",
}

// UserInfo returns the reason as an abort carries it.
func (a CAPAbort) UserInfo() []tcap.External {
	return []tcap.External{{Syntax: capAbortSyntax, Value: ber.AppendInt(nil, ber.Enumerated, int64(a))}}
}

// CAPAbortIn returns the name of the reason in a dialogue portion, or nothing.
func CAPAbortIn(portion *tcap.DialoguePortion) string {
	for _, info := range portion.UserInfo {
		if element, err := ber.Parse(info.Value); err == nil && info.Syntax == capAbortSyntax {
			if n, err := element.Int(); err == nil && n >= 1 && n <= int64(len(capAbortNames)) {
				return capAbortNames[n-1]
			}
		}
	}
	return ""
}
