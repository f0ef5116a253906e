package gsmmap_test

import (
	"bytes"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"coresim/internal/asn"
	"coresim/internal/stack/maptree"
	"coresim/internal/testkit/fixture"
	"coresim/stack/ber"
	"coresim/stack/gsmmap"
	"coresim/stack/gsmmap/mapv2"
)

// inventor writes random values of a type straight from its table, without the package's encoder.
type inventor struct {
	*rand.Rand
	seen map[*asn.Field]bool
}

func newInventor(seed uint64) *inventor {
	return &inventor{rand.New(rand.NewPCG(seed, 0)), map[*asn.Field]bool{}}
}

// between favours the ends of a range.
func (g *inventor) between(low, high int64) int64 {
	return []int64{low, high, low + g.Int64N(high-low+1)}[g.IntN(3)]
}

func (g *inventor) value(t *asn.Type, tag ber.Tag) []byte {
	var content []byte
	switch t.Kind {
	case asn.Boolean:
		return ber.AppendBool(nil, tag, g.IntN(2) == 0)
	case asn.Integer:
		return ber.AppendInt(nil, tag, g.between(t.Min, t.Max))
	case asn.Enumerated:
		return ber.AppendInt(nil, tag, t.Names[g.IntN(len(t.Names))].Value)
	case asn.Octets:
		content = g.octets(t)
	case asn.Flags, asn.Bits:
		n := int(g.between(t.Min, t.Max))
		content = g.random((n + 7) / 8)
		content[len(content)-1] = (content[len(content)-1] | 1) << (-n & 7) // a struct keeps no trailing zeros
		return ber.AppendBits(nil, tag, content, -n&7)
	case asn.OID:
		content = []byte{42, byte(g.IntN(128))}
	case asn.Any:
		return ber.Append(nil, ber.Private|40, g.random(3))
	case asn.Sequence, asn.Choice, asn.List:
		if content = g.fields(t); tag == 0 {
			return content
		}
	}
	return ber.Append(nil, tag, content)
}

func (g *inventor) fields(t *asn.Type) []byte {
	var b []byte
	add := func(f *asn.Field) { b, g.seen[f] = append(b, g.value(f.Type, f.Tag)...), true }
	switch t.Kind {
	case asn.Choice:
		add(&t.Fields[g.IntN(len(t.Fields))])
	case asn.List:
		for range g.between(t.Min, min(t.Max, t.Min+1)) {
			add(&t.Fields[0])
		}
	default:
		for i := range t.Fields {
			if f := &t.Fields[i]; !f.Optional || g.unseenWithin(f) || g.IntN(4) == 0 {
				add(f)
			}
		}
	}
	return b
}

func (g *inventor) unseenWithin(f *asn.Field) bool { return !g.seen[f] || g.unseen(f.Type) }

func (g *inventor) unseen(t *asn.Type) bool {
	for i := range t.Fields {
		if g.unseenWithin(&t.Fields[i]) {
			return true
		}
	}
	return false
}

func (g *inventor) random(n int) []byte {
	b := make([]byte, n)
	for i := range b {
		b[i] = byte(g.Uint32())
	}
	return b
}

func (g *inventor) octets(t *asn.Type) []byte {
	b := g.random(int(max(1, g.between(t.Min, min(t.Max, t.Min+130)))))
	switch t.Format {
	case asn.Code, asn.Status, asn.Forwarding:
		return b[:1]
	case asn.Text, asn.Numeric, asn.Host:
		for i := range b {
			b[i] = '0' + b[i]%10
		}
	case asn.Hex, asn.Shape, asn.IP, asn.Labels, asn.BareIP, asn.PDPType, asn.LocationNumber, asn.Geodetic, asn.LAC:
	default:
		for i := range b {
			b[i] = byte(g.IntN(10)<<4 | g.IntN(10))
		}
		if g.IntN(2) == 0 {
			b[len(b)-1] |= 0xf0
		}
		if t.Format == asn.Address {
			b[0] |= 0x90
		}
	}
	return b
}

func typesOf[A, R any](gsmmap.Op[A, R]) []gsmmap.Value {
	return []gsmmap.Value{any(new(A)).(gsmmap.Value), any(new(R)).(gsmmap.Value)}
}

// oldTypes has a value of each parameter of versions 1 and 2.
func oldTypes() []gsmmap.Value {
	return slices.Concat(
		typesOf(mapv2.UpdateLocation), typesOf(mapv2.CancelLocation), typesOf(mapv2.PurgeMS), typesOf(mapv2.SendIdentification),
		typesOf(mapv2.PrepareHandover), typesOf(mapv2.PerformHandover), typesOf(mapv2.PrepareSubsequentHandover),
		typesOf(mapv2.PerformSubsequentHandover), typesOf(mapv2.SendAuthenticationInfo), typesOf(mapv2.CheckIMEI),
		typesOf(mapv2.SendParameters), typesOf(mapv2.InsertSubscriberData), typesOf(mapv2.DeleteSubscriberData),
		typesOf(mapv2.Reset), typesOf(mapv2.RestoreData), typesOf(mapv2.ActivateTraceMode), typesOf(mapv2.DeactivateTraceMode),
		typesOf(mapv2.TraceSubscriberActivity), typesOf(mapv2.NoteInternalHandover), typesOf(mapv2.SendIMSI),
		typesOf(mapv2.SendRoutingInfo), typesOf(mapv2.ProvideRoamingNumber), typesOf(mapv2.SendRoutingInfoForSM),
		typesOf(mapv2.ForwardSM), typesOf(mapv2.ReportSMDeliveryStatus), typesOf(mapv2.AlertServiceCentre),
		typesOf(mapv2.InformServiceCentre), typesOf(mapv2.ReadyForSM), typesOf(mapv2.RegisterSS), typesOf(mapv2.InterrogateSS),
		typesOf(mapv2.ProcessUnstructuredSSData), typesOf(mapv2.UnstructuredSSRequest), typesOf(mapv2.RegisterPassword),
		typesOf(mapv2.GetPassword), typesOf(mapv2.BeginSubscriberActivity),
		[]gsmmap.Value{
			new(gsmmap.NetworkResource), new(gsmmap.RoamingNotAllowedCause), new(gsmmap.CallBarringCause), new(gsmmap.CUGRejectCause),
			new(mapv2.MWDSet), new(mapv2.SSSubscriptionOption), new(mapv2.SMDeliveryFailureCause),
		})
}

// parameters returns every parameter of every version, once each.
func parameters() []*gsmmap.Parameter {
	all := []*gsmmap.Parameter{gsmmap.DialoguePDU()}
	add := func(p *gsmmap.Parameter) {
		if p != nil && !slices.ContainsFunc(all, func(other *gsmmap.Parameter) bool { return other.New().Schema() == p.New().Schema() }) {
			all = append(all, p)
		}
	}
	for _, v := range []gsmmap.Version{3, 1} {
		for _, op := range gsmmap.Operations(v) {
			add(op.Argument())
			add(op.Result())
		}
		for _, e := range gsmmap.Errors(v) {
			add(e.Parameter())
		}
	}
	return all
}

// typed returns a value of the Go type that a parameter has, in mapv2 if not here.
func typed(t testing.TB, p *gsmmap.Parameter) gsmmap.Value {
	if _, old := p.New().(*gsmmap.Encoded); !old {
		return p.New()
	}
	candidates := oldTypes()
	i := slices.IndexFunc(candidates, p.Takes)
	if i < 0 {
		t.Fatalf("mapv2 has no type for %s", p.Name())
	}
	return candidates[i]
}

func depth(t *asn.Type) int {
	if t.Kind < asn.Sequence {
		return 0
	}
	deepest := 0
	for _, f := range t.Fields {
		deepest = max(deepest, depth(f.Type))
	}
	return 1 + deepest
}

// TestEveryFieldRoundTrips goes on with each parameter until all fields within it have been present.
func TestEveryFieldRoundTrips(t *testing.T) {
	for _, p := range parameters() {
		g, v, table := newInventor(1), typed(t, p), asn.Deref(p.New().Schema())
		if depth(table) > asn.MaxDepth {
			t.Fatalf("%s nests %d deep", p.Name(), depth(table))
		}
		for round := 0; round < 8 || g.unseen(table); round++ {
			b := g.value(table, table.Tag)
			breaches, err := gsmmap.Decode(b, v)
			again, errAgain := gsmmap.Append(nil, v)
			if breaches != nil || err != nil || !bytes.Equal(again, b) {
				t.Fatalf("%T: %x (%v, %v) became %x (%v)", v, b, breaches, err, again, errAgain)
			}
			n, _, err := maptree.FormOf(p).Tree(b, 0)
			if err != nil || strings.Contains(n.Flow(), "unknownExtension") {
				t.Fatalf("%s: %v in %v", p.Name(), err, n)
			}
			if again, err = maptree.FormOf(p).Build(fixture.ViaJSON(t, n)); !bytes.Equal(again, b) {
				t.Fatalf("%s: %x became %x (%v) by way of %v", p.Name(), b, again, err, n)
			}
		}
	}
}

func FuzzDecode(f *testing.F) {
	all, g := parameters(), newInventor(2)
	values := make([]gsmmap.Value, len(all))
	for i, p := range all {
		values[i] = typed(f, p)
		table := asn.Deref(p.New().Schema())
		f.Add(uint(i), g.value(table, table.Tag))
	}
	f.Fuzz(func(t *testing.T, which uint, b []byte) {
		p, v := all[which%uint(len(all))], values[which%uint(len(all))]
		n, breaches, err := maptree.FormOf(p).Tree(b, 0)
		typedBreaches, typedErr := gsmmap.Decode(b, v)
		if (err == nil) != (typedErr == nil) || len(breaches) != len(typedBreaches) {
			t.Fatalf("as a tree: %v, %v; as a struct: %v, %v", breaches, err, typedBreaches, typedErr)
		}
		if err != nil {
			return
		}
		_, _ = gsmmap.Append(nil, v)
		again, _, err := maptree.FormOf(p).BuildLenient(fixture.ViaJSON(t, n))
		if err != nil {
			t.Fatalf("%v in %v", err, n)
		}
		if second, _, err := maptree.FormOf(p).Tree(again, 0); err != nil || !reflect.DeepEqual(fixture.ViaJSON(t, n), fixture.ViaJSON(t, second)) {
			t.Fatalf("%v\nbecame (%v)\n%v", n, err, second)
		}
	})
}

func FuzzBuild(f *testing.F) {
	all, g := parameters(), newInventor(3)
	for i, p := range all {
		table := asn.Deref(p.New().Schema())
		n, _, _ := maptree.FormOf(p).Tree(g.value(table, table.Tag), 0)
		f.Add(uint(i), n.AppendJSON(nil))
	}
	f.Fuzz(func(t *testing.T, which uint, text []byte) {
		p, n := all[which%uint(len(all))], fixture.ViaJSON(t, nil)
		if n.UnmarshalJSON(text) != nil {
			return
		}
		b, err := maptree.FormOf(p).Build(n)
		if err != nil || bytes.Contains(text, []byte("unknownExtension")) { // those may hold anything
			return
		}
		if _, breaches, err := maptree.FormOf(p).Tree(b, 0); breaches != nil || err != nil {
			t.Fatalf("%s gave %x: %v, %v", text, b, breaches, err)
		}
	})
}
