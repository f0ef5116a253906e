package positioning

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"coresim/stack/bssap"
	"coresim/stack/gad"
	"coresim/topology"
)

var cell = &topology.Cell{Lat: -16.8, Lon: 179.999, Radius: 1000, Beamwidth: 360}

// arrivals are exact, on a clock that is about to wrap.
func arrivals(phone gad.Point, sites ...plane) (list []Arrival) {
	for _, s := range sites {
		site := s.on(Mast(cell))
		list = append(list, Arrival{site, Timing{math.MaxUint32 - 5000 + uint32(math.Round(site.DistanceTo(phone)/LightSpeed)), 80}})
	}
	return list
}

func TestExactArrivalsGiveThePlace(t *testing.T) {
	for _, at := range []plane{{0, 0}, {700, -300}, {-2500, 100}, {0, 2000}} {
		phone := at.on(Mast(cell))
		ta := bssap.TimingAdvance(math.Round(math.Hypot(at.x, at.y) / AdvanceStep))
		shape, err := multilaterate(cell, &ta, arrivals(phone, plane{0, 2000}, plane{2000, 0}, plane{-1500, -1500}, plane{-2000, 1500}))
		if err != nil || !shape.Contains(phone) || shape.Position().DistanceTo(phone) > 40 {
			t.Errorf("%v: got %v, %v", at, shape, err)
		}
	}
}

func TestLMUsInALineCannotTellItsSides(t *testing.T) {
	heard := arrivals(plane{100, 800}.on(Mast(cell)), plane{-2000, 0}, plane{0, 0}, plane{2000, 0})
	if shape, err := multilaterate(cell, nil, heard); Diagnostic(err) != "insufficientMeasurementData" {
		t.Errorf("got %v, %v", shape, err)
	}
}

func TestAnyArrivalsGiveAShapeWithACodeOrAFailure(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 400 {
		heard := make([]Arrival, 3+random.IntN(3))
		for i := range heard {
			site := polar(90*float64(random.IntN(4)), 1000*float64(random.IntN(3))).on(Mast(cell))
			heard[i] = Arrival{site, Timing{random.Uint32() >> random.IntN(33), uint16(random.Uint32() >> random.IntN(33))}}
		}
		if shape, err := multilaterate(cell, nil, heard); err == nil {
			if _, err := gad.Encode(shape); err != nil {
				t.Fatalf("%v gives %v: %v", heard, shape, err)
			}
		}
	}
}

func TestAFittedShapeCoversTheOriginal(t *testing.T) {
	random, mast := rand.New(rand.NewPCG(1, 1)), Mast(cell)
	narrow := &topology.Cell{Lat: cell.Lat, Lon: cell.Lon, Radius: 1000, Azimuth: 10, Beamwidth: 120}
	wide := &topology.Cell{Lat: cell.Lat, Lon: cell.Lon, Radius: 1000, Azimuth: 200, Beamwidth: 270}
	for _, s := range []gad.Shape{
		OfCell(narrow).Shape, ring(cell, 1), ring(narrow, 0), ring(narrow, 2), ring(wide, 1),
		coded(gad.Ellipse{Centre: mast, Axes: gad.Axes{SemiMajor: 900, SemiMinor: 200, Orientation: 40}}),
	} {
		for i, want := range shapeTypes {
			fitted, err := Fit(s, 1<<i, false, 0)
			if back, _ := (Estimate{Shape: fitted}).MAP().Read(); err != nil || back.Shape == nil || back.Shape.Type() != want {
				t.Fatalf("%v as %v: %v, %v", s, want, fitted, err)
			}
			for range 400 {
				if p := mast.Moved(360*random.Float64(), 1500*random.Float64()); Extent(fitted) > 0 && s.Contains(p) && !fitted.Contains(p) {
					t.Fatalf("%v as %v loses %v", s, fitted, p)
				}
			}
		}
	}
}

func TestAnArcHoldsThePhoneAsOftenAsItSays(t *testing.T) {
	const phones = 20_000
	random := rand.New(rand.NewPCG(1, 1))
	for _, radius := range []float64{400, 1000, 1500, 5000} {
		cell := &topology.Cell{Radius: radius, Beamwidth: 360}
		var arcs []gad.Arc
		for ta := range bssap.TimingAdvance(12) {
			arcs = append(arcs, ring(cell, ta).(gad.Arc))
		}
		var inside, claimed float64
		for range phones {
			metres := radius * math.Sqrt(random.Float64())
			arc := arcs[int(max(0, math.Round((metres+AdvanceNoise*random.NormFloat64())/AdvanceStep)))]
			if claimed += float64(arc.Confidence) / phones; metres >= arc.InnerRadius && metres <= arc.InnerRadius+arc.UncertaintyRadius {
				inside += 100.0 / phones
			}
		}
		if math.Abs(inside-claimed) > 1.5 {
			t.Errorf("in a cell of %.0f m the phone is inside %.1f%% of arcs that claim %.1f%%", radius, inside, claimed)
		}
	}
}

func FuzzLMUMessage(f *testing.F) {
	for _, b := range [][]byte{{}, {1}, {5, 0, 1, 8, 0, 0}, {6, 0, 1, 1, 2, 3, 4, 0, 80}, {6, 0}, {7, 0, 1}, {8, 0, 1}} {
		f.Add(b)
	}
	f.Fuzz(func(t *testing.T, b []byte) {
		if m, err := ParseLMUMessage(b); err == nil && !slices.Equal(m.Octets(), b) {
			t.Errorf("%x is read as %+v", b, m)
		}
	})
}
