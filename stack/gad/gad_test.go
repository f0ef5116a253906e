package gad

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"coresim/internal/kernel/tree"
	"coresim/internal/testkit/fixture"
)

// vectors use 45 and 90 degrees and their halves, whose codes are powers of two.
var vectors = []struct {
	shape  Shape
	octets string
}{
	{Point{45, 90}, "00 400000 400000"},
	{Point{-45, 90}, "00 c00000 400000"}, // south is a sign bit
	{Point{45, -90}, "00 400000 c00000"}, // west is two's complement
	{Point{-22.5, -45}, "00 a00000 e00000"},
	{Point{90, 180}, "00 7fffff 800000"}, // the pole shares the last code; 180 east is 180 west
	{Point{-90, -180}, "00 ffffff 800000"},
	{Point{0, 179.99999}, "00 000000 7fffff"},
	{Point{-1e-6, -1e-6}, "00 800000 ffffff"},          // latitude goes towards zero, longitude down
	{Circle{Point{45, 90}, 57}, "10 400000 400000 14"}, // K = 20 is 57.3 m
	{Circle{Point{45, 90}, 58}, "10 400000 400000 15"},
	{Circle{Point{45, 90}, 1}, "10 400000 400000 01"},
	{Ellipse{Point{45, 90}, Axes{442, 57, 190}, 68}, "30 400000 400000 28 14 0a 44"}, // K = 40 is 443 m
	{Polygon{[]Point{{0, 0}, {45, 0}, {0, 45}}}, "53 000000 000000 400000 000000 000000 200000"},
	{Altitude{Point{45, 90}, -300.9}, "80 400000 400000 812c"}, // depth is a sign bit
	{Altitude{Point{45, 90}, 40000}, "80 400000 400000 7fff"},
	{Ellipsoid{Point{45, 90}, 300, Axes{442, 57, 90}, 28.7, 95}, "90 400000 400000 012c 28 14 5a 14 5f"}, // K = 20 is 28.7 m up
	{Arc{Point{45, 90}, 1100, 442, 60, 120, 90}, "a0 400000 400000 00dc 28 1e 3b 5a"},
	{Arc{Point{45, 90}, 1104, 442, -1, 120, 90}, "a0 400000 400000 00dc 29 b3 3c 5a"}, // both extents make up for the rounding
	{Arc{Point{45, 90}, 0, 442, 1, 360, 0}, "a0 400000 400000 0000 28 00 b3 00"},
	{HighAccuracyEllipse{Centre: Point{-45, 90}, Axes: Axes{46.49, 0.006, 5}, Confidence: 68}, "b0 c0000000 40000000 ff 01 05 44"},
	{
		HighAccuracyEllipsoid{Centre: Point{90, -90}, Altitude: -500, Axes: Axes{0.145, 0, 5}, AltitudeUncertainty: 0.36, Confidence: 68, VerticalConfidence: 95},
		"c0 7fffffff c0000000 3f0600 14 00 05 44 28 5f",
	},
	{HighAccuracyEllipse{Centre: Point{45, 90}, Axes: Axes{500, 200, 5}, Confidence: 68, Scalable: true, Extended: true}, "d0 40000000 40000000 ff fe 05 c4"},
	{
		HighAccuracyEllipsoid{Centre: Point{45, 90}, Altitude: 1, Axes: Axes{46.49, 0, 5}, AltitudeUncertainty: 200, VerticalConfidence: 95, Scalable: true, VerticalExtended: true},
		"e0 40000000 40000000 000080 ff 00 05 00 fe df",
	},
}

func parse(t *testing.T, json string) *tree.Node {
	t.Helper()
	var n tree.Node
	if err := n.UnmarshalJSON([]byte(json)); err != nil {
		t.Fatal(err)
	}
	return &n
}

func TestVectors(t *testing.T) {
	for _, v := range vectors {
		want := fixture.Hex(v.octets)
		if got, err := Encode(v.shape); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%+v = %x, %v; want %x", v.shape, got, err, want)
		}
		if n := Tree(want); n.Kind != tree.Map {
			t.Errorf("%x is not shown in parts: %v", want, n)
		}
		checkLossless(t, want)
	}
}

func checkLossless(t *testing.T, b []byte) {
	t.Helper()
	n := parse(t, string(Tree(b).AppendJSON(nil)))
	if got, err := FromTree(n); err != nil || !bytes.Equal(got, b) {
		t.Fatalf("%x -> %s -> %x, %v", b, n.Flow(), got, err)
	}
}

func TestTreeIsLossless(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, v := range vectors {
		b := fixture.Hex(v.octets)
		for range 500 {
			b[1+random.IntN(len(b)-1)] = byte(random.Uint32())
			checkLossless(t, b)
		}
	}
}

func TestTree(t *testing.T) {
	b, err := FromTree(parse(t, `{"shape":"circle","latitude":"-33.8568","longitude":151.2153,"uncertainty":55}`))
	const want = "{shape: circle, latitude: -33.856795, longitude: 151.215284, uncertainty: 57.2}"
	if got := Tree(b).Flow(); err != nil || strings.ReplaceAll(got, `"`, "") != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
	for input, want := range map[string]string{
		`{"shape":"circel"}`: `"circle"`,
		`{"latitude":1}`:     "shape is missing",
		`[1]`:                "parts or hex",
		`{"shape":"point","latitude":1,"longitud":2}`:   `"longitude"`,
		`{"shape":"point","latitude":1}`:                "longitude",
		`{"shape":"point","latitude":91,"longitude":0}`: "latitude of 91 degrees",
		`{"shape":"polygon","corners":[1]}`:             "corners.0: latitude",
		`{"shape":"polygon","corners":[]}`:              "0 corners",
		`{"shape":"ellipse","latitude":1,"longitude":1,"semiMajor":1,"semiMinor":1,"orientation":1,"confidence":256}`: "confidence",
	} {
		if _, err := FromTree(parse(t, input)); !errors.Is(err, errInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", input, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, s := range []Shape{
		nil, Point{math.NaN(), 0}, Point{0, 180.1}, Circle{Uncertainty: -1}, Circle{Uncertainty: 2e6},
		Ellipse{Confidence: 101}, Polygon{make([]Point, 16)}, Arc{}, Arc{IncludedAngle: 361},
		Arc{InnerRadius: 4, UncertaintyRadius: -1, IncludedAngle: 1}, Ellipsoid{AltitudeUncertainty: 1000},
		HighAccuracyEllipse{Axes: Axes{SemiMajor: 47}}, HighAccuracyEllipsoid{Altitude: 10001},
	} {
		if b, err := Encode(s); !errors.Is(err, errInvalid) {
			t.Errorf("%+v = %x, %v", s, b, err)
		}
	}
	for _, s := range []string{"", "20", "10 400000 400000", "00 400000 400000 00", "52 000000 000000 000000 000000", "a0 400000 400000 0000 28 00 b4 00"} {
		if got, err := Decode(fixture.Hex(s)); !errors.Is(err, errInvalid) {
			t.Errorf("%s = %+v, %v", s, got, err)
		}
		checkLossless(t, fixture.Hex(s))
	}
}

func TestUncertaintyRoundsUp(t *testing.T) {
	for k := range Uncertainty(127) {
		if UncertaintyOf(k.Metres()) != k || UncertaintyOf(k.Metres()+0.001) != k+1 {
			t.Errorf("code %d", k)
		}
		if v, s := uint32(k), altitudeUncertainty; s.code(s.value(v)) != v || s.code(s.value(v)+0.001) != v+1 {
			t.Errorf("altitude code %d", k)
		}
	}
}

func TestCodedArcCoversTheArc(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		arc := Arc{Point{45, 90}, 30000 * random.Float64(), 600 * random.Float64(), 360 * random.Float64(), 1 + 359*random.Float64(), 90}
		b, err := Encode(arc)
		if err != nil {
			t.Fatal(err)
		}
		coded, _ := Decode(b)
		for _, part := range []float64{0.001, 0.999} {
			if p := arc.Centre.Moved(arc.OffsetAngle+part*arc.IncludedAngle, arc.InnerRadius+part*arc.UncertaintyRadius); !coded.Contains(p) {
				t.Fatalf("%+v leaves out %v of %+v", coded, p, arc)
			}
		}
	}
}

func TestGeometry(t *testing.T) {
	// A degree of a great circle is 111,195 m.
	west, east := Point{0, 179.5}, Point{0, -179.5}
	if d, b := west.DistanceTo(east), west.BearingTo(east); math.Abs(d-111195) > 1 || math.Abs(b-90) > 1e-9 {
		t.Errorf("across the 180th meridian: %g m at %g degrees", d, b)
	}
	if p := (Point{89.5, 10}).Moved(0, 111195); p.DistanceTo(Point{89.5, -170}) > 1 {
		t.Errorf("across the pole: %v", p)
	}
	// The centre of area of a half disc is 4r/3π from the centre.
	if p := (Arc{UncertaintyRadius: 3 * math.Pi * 100, IncludedAngle: 180}).Position(); p.DistanceTo(Point{}.Moved(90, 400)) > 0.01 {
		t.Errorf("half disc: %v", p)
	}
}

func TestContains(t *testing.T) {
	for _, c := range []Point{{52, 13}, {-34, 151}, {40, -74}, {-23, -43}, {-17, 179.9999}, {0, -180}, {89.999, 0}} {
		axes := Axes{1000, 100, 30}
		notched := []Point{c.Moved(315, 1000), c.Moved(0, 100), c.Moved(45, 1000), c.Moved(135, 1000), c.Moved(225, 1000)}
		for _, test := range []struct {
			shape   Shape
			in, out []Point
		}{
			{c, []Point{c}, []Point{c.Moved(0, 3)}},
			{Circle{c, 500}, []Point{c, c.Moved(90, 499)}, []Point{c.Moved(270, 501)}},
			{Ellipse{c, axes, 0}, []Point{c, c.Moved(210, 999), c.Moved(120, 99)}, []Point{c.Moved(30, 1001), c.Moved(300, 101)}},
			{Ellipsoid{Centre: c, Axes: axes}, []Point{c.Moved(30, 999)}, []Point{c.Moved(330, 999)}},
			{Arc{c, 500, 500, 300, 120, 0}, []Point{c.Moved(301, 501), c.Moved(59, 999)}, []Point{c, c.Moved(61, 700), c.Moved(299, 700), c.Moved(0, 1001)}},
			{Polygon{notched}, []Point{c, c.Moved(90, 700)}, []Point{c.Moved(0, 200), c.Moved(270, 715), c.Moved(0, math.Pi*earthRadius)}},
		} {
			for _, p := range test.in {
				if !test.shape.Contains(p) {
					t.Errorf("%+v leaves out %v", test.shape, p)
				}
			}
			for _, p := range test.out {
				if test.shape.Contains(p) {
					t.Errorf("%+v contains %v", test.shape, p)
				}
			}
		}
	}
}

func FuzzTree(f *testing.F) {
	for _, v := range vectors {
		f.Add(fixture.Hex(v.octets))
	}
	f.Fuzz(func(t *testing.T, b []byte) {
		checkLossless(t, b)
		if s, err := Decode(b); err == nil {
			if _, err := Encode(s); err != nil {
				t.Fatal(err)
			}
			s.Contains(s.Position())
		}
	})
}
