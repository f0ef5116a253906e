package topology

import (
	"reflect"
	"slices"
	"strings"
	"unsafe"

	"coresim/internal/kernel/tree"
)

// A running network points to its PLMNs, nodes, cells and links from millions of records, so those that a revision
// keeps must stay where they are. The new network is made to point to them, and Apply gives them their new content.
// That is done by reflection, so that no new key of the file can be forgotten.

// graft makes the new network point to what it keeps of the running one.
func (r *Revision) graft() {
	g, old, next := grafter{map[any]any{}, map[any]bool{}}, r.running, r.Network
	keepNode := func(was, now *Node) {
		g.kept[now] = was
		r.updates = append(r.updates, func() { r.before[was], *was = *was, *now })
	}
	for _, was := range old.PLMNs {
		now := next.plmn(was.Name)
		g.kept[now], r.updates = was, append(r.updates, func() { *was = *now })
		keepNode(was.STP, now.STP)
	}
	for _, was := range old.Links {
		if sameText(entry(old.source, "links", was.Name), entry(next.source, "links", was.Name)) {
			g.kept[next.links[tree.FoldName(was.Name)]] = was
		}
	}
	for _, was := range old.Nodes {
		a, b := entry(old.source, "nodes", was.Name), entry(next.source, "nodes", was.Name)
		if b == nil || slices.ContainsFunc(fixedKeys, func(key string) bool { return !sameText(field(a, key), field(b, key)) }) {
			continue
		}
		now := next.Node(was.Name)
		if rules := field(a, "rules"); rules != nil && sameText(rules, field(b, "rules")) && r.sameParties(rules) {
			now.Rules = was.Rules // whose counts go on
		}
		keepNode(was, now)
	}
	for _, was := range old.Cells {
		if now := next.Cell(was.Name); now != nil && kept(g, now.MSC) == was.MSC && kept(g, now.SGSN) == was.SGSN && kept(g, now.BSC) == was.BSC &&
			now.LAC == was.LAC && now.CI == was.CI && now.RAC == was.RAC && now.Access == was.Access {
			g.kept[now], r.updates = was, append(r.updates, func() { *was = *now })
		}
	}
	g.walk(reflect.ValueOf(next).Elem())
	for _, subscribers := range next.Ranges { // there may be millions
		subscribers.PLMN, subscribers.HLR = kept(g, subscribers.PLMN), kept(g, subscribers.HLR)
		g.walk(reflect.ValueOf(&subscribers.Profile.Subscription).Elem())
	}
}

// sameParties reports whether each name in some rules still stands for the same numbers.
func (r *Revision) sameParties(rules *tree.Node) bool {
	numbers := func(n *Network, name string) (of [2]string) {
		if node := n.Node(name); node != nil {
			of[0] = string(node.GT)
		} else if s, ok := n.SubscriberByName(name); ok {
			of = [...]string{string(s.MSISDN()), string(s.IMSI())}
		}
		return of
	}
	same := true
	rules.Walk(func(c *tree.Node) {
		for _, name := range append(strings.FieldsFunc(c.Text, func(r rune) bool { return strings.ContainsRune(" =,:[]{}", r) }), c.Text) {
			same = same && numbers(r.running, name) == numbers(r.Network, name)
		}
	})
	return same
}

type grafter struct {
	kept map[any]any // pointers into the running network, by those into the new one
	seen map[any]bool
}

func kept[T any](g grafter, p *T) *T {
	if old, ok := g.kept[p]; ok {
		return old.(*T)
	}
	return p
}

// isOurs reports whether t is a struct of this package.
func isOurs(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.PkgPath() == reflect.TypeFor[Node]().PkgPath()
}

// fieldOf returns a field that can be set, exported or not.
func fieldOf(v reflect.Value, i int) reflect.Value {
	return reflect.NewAt(v.Field(i).Type(), unsafe.Pointer(v.Field(i).UnsafeAddr())).Elem()
}

// walk replaces the pointers in v, and in all that it leads to but ranges.
func (g grafter) walk(v reflect.Value) {
	switch t := v.Type(); {
	case t == reflect.TypeFor[index]() || t == reflect.TypeFor[[]*Range]():
	case t.Kind() == reflect.Pointer && !v.IsNil() && isOurs(t.Elem()):
		p := v.Interface()
		if !g.seen[p] {
			g.seen[p] = true
			g.walk(v.Elem())
		}
		if old, ok := g.kept[p]; ok {
			g.seen[old] = true // it belongs to the running network
			v.Set(reflect.ValueOf(old))
		}
	case t.Kind() == reflect.Slice:
		for i := range v.Len() {
			g.walk(v.Index(i))
		}
	case t.Kind() == reflect.Map:
		for key, value := range v.Seq2() {
			settable := reflect.New(t.Elem()).Elem()
			settable.Set(value)
			g.walk(settable)
			v.SetMapIndex(key, settable)
		}
	case isOurs(t):
		for i := range v.NumField() {
			g.walk(fieldOf(v, i))
		}
	}
}

func alike[T any](a, b T) bool { return reflect.DeepEqual(a, b) }

// merge returns a copy of mine, which was made from base, with each setting in which theirs differs from base.
func merge[T any](base, mine, theirs *T) *T {
	return mergeFields(reflect.ValueOf(base), reflect.ValueOf(mine), reflect.ValueOf(theirs)).Interface().(*T)
}

func mergeFields(base, mine, theirs reflect.Value) reflect.Value {
	merged := reflect.New(mine.Type().Elem())
	for i := range merged.Elem().NumField() {
		fieldOf(merged.Elem(), i).Set(mergeValues(fieldOf(base.Elem(), i), fieldOf(mine.Elem(), i), fieldOf(theirs.Elem(), i)))
	}
	return merged
}

// mergeValues goes into groups of settings and into maps, such as an EIR's lists. Anything else is one setting.
func mergeValues(base, mine, theirs reflect.Value) reflect.Value {
	t := mine.Type()
	isGroup := t.Kind() == reflect.Pointer && isOurs(t.Elem()) && !t.Implements(reflect.TypeFor[interface{ place() (string, int) }]())
	switch {
	case alike(base.Interface(), theirs.Interface()):
		return mine
	case isGroup && !base.IsNil() && !mine.IsNil() && !theirs.IsNil():
		return mergeFields(base, mine, theirs)
	case t.Kind() != reflect.Map:
		return theirs
	}
	merged := reflect.MakeMap(t)
	for _, key := range slices.Concat(mine.MapKeys(), theirs.MapKeys()) {
		was, now := base.MapIndex(key), theirs.MapIndex(key)
		if was.IsValid() == now.IsValid() && (!was.IsValid() || alike(was.Interface(), now.Interface())) {
			now = mine.MapIndex(key)
		}
		merged.SetMapIndex(key, now)
	}
	return merged
}
