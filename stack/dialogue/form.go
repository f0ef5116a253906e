package dialogue

import (
	"slices"

	"coresim/internal/stack/mapcontext"
	"coresim/stack/gsmmap"
)

// form is how an operation travels in one version.
type form struct {
	wire             *gsmmap.Operation
	argument, result *adapter
}

// adapter translates a parameter between its newest form and an older one. A nil adapter changes nothing.
type adapter struct {
	older, newer func(*Dialogue, gsmmap.Value) (gsmmap.Value, error)
}

func (a *adapter) down(d *Dialogue, v gsmmap.Value) (gsmmap.Value, error) {
	if a == nil {
		return v, nil
	}
	return a.older(d, v)
}

func (a *adapter) up(d *Dialogue, v gsmmap.Value) (gsmmap.Value, error) {
	if a == nil {
		return v, nil
	}
	return a.newer(d, v)
}

// pair is an adapter between a newest type N and an older type O. Its functions get the zero value
// for an absent parameter, return nil for one, and must not change what they are given.
type pair[N, O any] struct {
	down func(*Dialogue, *N) (*O, error)
	up   func(*Dialogue, *O) (*N, error)
}

func (p pair[N, O]) adapter() *adapter { return &adapter{untyped(p.down), untyped(p.up)} }

func untyped[From, To any](fn func(*Dialogue, *From) (*To, error)) func(*Dialogue, gsmmap.Value) (gsmmap.Value, error) {
	return func(d *Dialogue, v gsmmap.Value) (gsmmap.Value, error) {
		from, err := typed[From](v)
		if err != nil {
			return nil, err
		}
		to, err := fn(d, from)
		return valueOf(to), err
	}
}

// unchanged is the pair for a type that is the same in all versions.
func unchanged[T any]() pair[T, T] {
	keep := func(_ *Dialogue, v *T) (*T, error) { return v, nil }
	return pair[T, T]{keep, keep}
}

// dropped is the pair for a parameter that the older form does without.
func dropped[N any]() pair[N, gsmmap.None] {
	return pair[N, gsmmap.None]{
		func(*Dialogue, *N) (*gsmmap.None, error) { return nil, nil },
		func(*Dialogue, *gsmmap.None) (*N, error) { return nil, nil },
	}
}

// translation gives an operation its form in some of the older versions.
type translation struct {
	op       *gsmmap.Operation
	context  gsmmap.ContextID // tells apart the operations that share an older one
	versions []gsmmap.Version
	form     form
}

var (
	inVersion1     = []gsmmap.Version{1}
	inVersion2     = []gsmmap.Version{2}
	inVersion1And2 = []gsmmap.Version{1, 2}
)

func translate[A, R, OA, OR any](
	op gsmmap.Op[A, R], versions []gsmmap.Version, older gsmmap.Op[OA, OR], argument pair[A, OA], result pair[R, OR],
) translation {
	return translation{op.Operation, op.Context().ID, versions, form{older.Operation, argument.adapter(), result.adapter()}}
}

var translations = slices.Concat(
	mobilityForms, authenticationForms, subscriberDataForms, callForms, handoverForms, shortMessageForms, serviceForms,
)

// formOf returns the form of an operation in a version. One that is itself an older form, or has only
// ever had one form, travels as it is: whether it belongs in the dialogue is for the peer to say.
func formOf(op *gsmmap.Operation, version gsmmap.Version) (form, bool) {
	if mapcontext.IsCAPCode(op.Code()) {
		return capForm(op, version), true
	}
	if version >= 3 {
		return form{wire: op}, true
	}
	for i := range translations {
		if t := &translations[i]; t.op == op && slices.Contains(t.versions, version) {
			return t.form, true
		}
	}
	return form{wire: op}, isOlder(op) || op == gsmmap.OperationByCode(op.Code(), version)
}

// isOlder reports whether op is an older form of an operation that has a newer.
func isOlder(op *gsmmap.Operation) bool {
	return op != gsmmap.OperationByCode(op.Code(), gsmmap.NewestVersion)
}

// meaningOf returns the operation that one on the wire stands for, which is itself unless it has a newer form.
func meaningOf(wire *gsmmap.Operation, context gsmmap.Context) (*gsmmap.Operation, form) {
	if mapcontext.IsCAP(context.ID) {
		op := gsmmap.OperationByCode(wire.Code(), gsmmap.NewestVersion)
		return op, capForm(op, context.Version)
	}
	op, f := wire, form{wire: wire}
	for i := 0; i < len(translations) && context.Version < 3; i++ {
		t := &translations[i]
		if t.form.wire == wire && slices.Contains(t.versions, context.Version) && (op == wire || t.context == context.ID) {
			op, f = t.op, t.form
		}
	}
	return op, f
}

// inPhase1 reports whether the dialogue is in version 1, which lacks many fields of version 2.
func (d *Dialogue) inPhase1() bool { return d.version() == 1 }

// fromPhase2 returns v, or in version 1 the zero value.
func fromPhase2[T any](d *Dialogue, v T) (kept T) {
	if !d.inPhase1() {
		kept = v
	}
	return kept
}

// each converts the items of a list, and leaves out those for which fn returns nil.
func each[From, To any](list []From, fn func(*From) *To) (converted []To) {
	for i := range list {
		if to := fn(&list[i]); to != nil {
			converted = append(converted, *to)
		}
	}
	return converted
}

// where returns the items of a list that pass a test, or nil for none.
func where[T any](list []T, keep func(T) bool) (kept []T) {
	for _, item := range list {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// renumber converts an optional number to its twin in another version.
func renumber[To, From ~int | ~uint64](v *From) *To {
	if v == nil {
		return nil
	}
	return new(To(*v))
}
