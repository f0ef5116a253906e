package gsmmap

import (
	"slices"
	"strconv"
	"strings"

	"coresim/internal/kernel/tree"
	"coresim/stack/ber"
)

// Version is the version of an application context.
type Version uint8

// NewestVersion is the highest version of any context.
const NewestVersion Version = 4

// ContextID names an application context apart from its version.
type ContextID uint8

// Context is an application context: which operations a dialogue carries, and in what form.
type Context struct {
	ID      ContextID
	Version Version
}

// Side is one end of a dialogue.
type Side uint8

// The initiator opens the dialogue.
const (
	Initiator Side = iota
	Responder
)

const (
	// contextPrefix is map-ac, 0.4.0.0.1.0, to which a context adds its identity and version.
	contextPrefix = "\x04\x00\x00\x01\x00"
	// DialogueAS is map-DialogueAS, 0.4.0.0.1.1.1.1, the abstract syntax of a [MAPDialoguePDU].
	DialogueAS ber.OID = "\x04\x00\x00\x01\x01\x01\x01"
	// arcLimit is above any arc that takes one octet.
	arcLimit = 0x80
)

type contextName struct {
	name   string
	newest Version
}

func (id ContextID) entry() contextName {
	if int(id) < len(contextNames) {
		return contextNames[id]
	}
	if c := (Context{id, NewestVersion}).inCAP(); c != nil {
		return contextName{c.name, NewestVersion}
	}
	return contextName{}
}

// String returns the standard's name without a version, such as networkLocUpContext.
func (id ContextID) String() string {
	if name := id.entry().name; name != "" {
		return name
	}
	return "context" + strconv.Itoa(int(id))
}

// Newest returns the context in its newest version, which is 0 if the context is not known.
func (id ContextID) Newest() Context { return Context{id, id.entry().newest} }

// String returns the standard's name, such as networkLocUpContext-v3.
func (c Context) String() string {
	if c == (Context{ShortMsgMORelayContext, 1}) {
		return "shortMsgRelayContext-v1" // it serves both directions
	}
	return c.ID.String() + "-v" + strconv.Itoa(int(c.Version))
}

// contextOIDs saves building a known context's name for every dialogue.
var contextOIDs = func() (oids [len(contextNames)][NewestVersion + 1]ber.OID) {
	for id := range oids {
		for v := range oids[id] {
			oids[id][v] = Context{ContextID(id), Version(v)}.buildOID()
		}
	}
	return oids
}()

// OID returns the application context name.
func (c Context) OID() ber.OID {
	if int(c.ID) < len(contextOIDs) && c.Version <= NewestVersion {
		return contextOIDs[c.ID][c.Version]
	}
	if row := c.inCAP(); row != nil {
		return row.oid
	}
	return c.buildOID()
}

func (c Context) buildOID() ber.OID {
	b := []byte(contextPrefix)
	for _, arc := range []byte{byte(c.ID), byte(c.Version)} {
		if arc >= arcLimit {
			b = append(b, arcLimit|1)
		}
		b = append(b, arc%arcLimit)
	}
	return ber.OID(b)
}

// ContextFromOID reads the contents of an application context name. It reports whether that is a
// MAP context, known or not, or one of package camel.
func ContextFromOID[O ~string | ~[]byte](oid O) (Context, bool) {
	const n = len(contextPrefix)
	for i := range capContexts {
		if string(oid) == string(capContexts[i].oid) {
			return capContexts[i].Context, true
		}
	}
	if len(oid) != n+2 || string(oid[:n]) != contextPrefix || oid[n] >= arcLimit || oid[n+1] >= arcLimit {
		return Context{}, false
	}
	return Context{ContextID(oid[n]), Version(oid[n+1])}, true
}

// ContextByName finds a known context by a name such as networkLocUpContext-v2, in any letter case.
// The word Context may be left out; without a version the name gives the newest.
func ContextByName(name string) (Context, bool) {
	for _, c := range slices.Backward(knownContexts) {
		full := c.String()
		bare := full[:strings.LastIndex(full, "-v")]
		for _, form := range []string{full, bare} {
			if tree.SameKeyword(name, form) || tree.SameKeyword(name, strings.Replace(form, "Context", "", 1)) {
				return c, true
			}
		}
	}
	return Context{}, false
}

// Contexts returns every version of every context of MAP, in order of identity and then version.
func Contexts() []Context {
	var all []Context
	for id := range ContextID(len(contexts)) {
		for v := range NewestVersion + 1 {
			if c := (Context{id, v}); c.Known() {
				all = append(all, c)
			}
		}
	}
	return all
}

func (c Context) carriage() *carriage {
	if row := c.inCAP(); row != nil {
		return &row.carriage
	}
	if int(c.ID) >= len(contexts) {
		return nil
	}
	for i := range contexts[c.ID].versions {
		if row := &contexts[c.ID].versions[i]; c.Version >= row.first && c.Version <= row.last {
			return row
		}
	}
	return nil
}

// Known reports whether the standard defines the context in this version.
func (c Context) Known() bool { return c.carriage() != nil }

func (c Context) codes(from Side) []OpCode {
	switch row := c.carriage(); {
	case row == nil:
		return nil
	case from == Initiator:
		return row.initiator
	default:
		return row.responder
	}
}

// Carries reports whether that side may invoke the operation in this context.
func (c Context) Carries(code OpCode, from Side) bool { return slices.Contains(c.codes(from), code) }

// Operations returns what that side may invoke in this context.
func (c Context) Operations(from Side) []*Operation {
	var list []*Operation
	for _, code := range c.codes(from) {
		list = append(list, OperationByCode(code, c.Version))
	}
	return list
}

// At returns the context that does this one's work in a version, if there is any. In version 1 that
// may have another identity (TS 29.002, 17.3.2).
func (c Context) At(v Version) (Context, bool) {
	c.Version = v
	if v == 1 {
		switch c.ID {
		case InterVLRInfoRetrievalContext:
			c.ID = InfoRetrievalContext
		case NetworkUnstructuredSSContext:
			c.ID = NetworkFunctionalSSContext
		case ShortMsgMTRelayContext:
			c.ID = ShortMsgMORelayContext
		}
	}
	return c, c.Known()
}

// Context returns the context, in its newest version with this operation, that a dialogue opens in
// order to invoke it. For an operation that only a responder invokes, it is a context in which that happens.
func (o *Operation) Context() Context {
	for _, from := range []Side{Initiator, Responder} {
		var best Context
		for _, c := range knownContexts {
			if c.Carries(o.Code(), from) && o.existsIn(c) && c.suitsBetter(o.Code(), best) {
				best = c
			}
		}
		if best.Known() {
			return best
		}
	}
	return Context{}
}

var knownContexts = func() []Context {
	all := Contexts()
	for _, c := range capContexts {
		all = append(all, c.Context)
	}
	return all
}()

// existsIn keeps apart the two operations that share a code.
func (o *Operation) existsIn(c Context) bool {
	return o.Code() != OpForwardSM || (o.Name() == "forwardSM") == (c.Version < 3)
}

// suitsBetter prefers a later version, and for sendParameters the context that is its own.
func (c Context) suitsBetter(code OpCode, other Context) bool {
	return c.Version > other.Version || code == OpSendParameters && c.ID == InfoRetrievalContext
}

// V1Context returns the context of a dialogue that opens with this operation and names no context
// (TS 29.002, table 15.1/1). For sendParameters it is infoRetrievalContext; a request for
// subscriber data belongs to networkLocUpContext, which carries the operation too.
func V1Context(code OpCode) (Context, bool) {
	id, ok := version1Openers[code]
	if !ok {
		return Context{}, false
	}
	return Context{id, 1}, true
}
