package gad

import (
	"fmt"
	"math"
	"net/url"
	"strconv"
	"testing"

	"coresim/internal/testkit/judge/tshark"
)

// located wraps a shape in a TC-End with the result of MAP's provideSubscriberLocation.
func located(shape []byte) []byte {
	b := shape
	for _, layer := range []struct {
		tag    byte
		before string
	}{{0x04, ""}, {0x30, ""}, {0x30, "\x02\x01\x53"}, {0xa2, "\x02\x01\x01"}, {0x6c, ""}, {0x64, "\x49\x01\x01"}} {
		b = append(append([]byte{layer.tag, byte(len(layer.before) + len(b))}, layer.before...), b...)
	}
	return b
}

// Two fields are left to the vectors: tshark 4.0 reads every depth as a height, and doubles the
// orientation of an ellipsoid, though not that of an ellipse.
func TestTsharkReadsTheSameShapes(t *testing.T) {
	type reading struct {
		shape Shape
		read  map[string]string
	}
	var readings []reading
	for _, p := range []Point{{52.52, 13.405}, {-33.8568, 151.2153}, {40.6892, -74.0445}, {-22.9519, -43.2105}, {-16.8, 179.9999}, {-16.8, -179.9999}} {
		axes := Axes{442, 57, 135}
		readings = append(readings,
			reading{p, nil},
			reading{Circle{p, 57}, map[string]string{"uncertainty_code": "20"}},
			reading{Ellipse{p, axes, 68}, map[string]string{"uncertainty_semi_major": "40", "uncertainty_semi_minor": "20", "orientation_of_major_axis": "135", "confidence": "68"}},
			reading{Altitude{p, -300}, map[string]string{"altitude": "300"}},
			reading{Ellipsoid{p, 300, axes, 28.7, 95}, map[string]string{"altitude": "300", "uncertainty_semi_major": "40", "uncertainty_altitude": "20", "confidence": "95"}},
			reading{Arc{p, 1100, 442, 60, 120, 90}, map[string]string{"inner_radius": "220", "offset_angle": "30", "included_angle": "59", "confidence": "90"}},
		)
	}
	coarse := len(readings)
	readings = append(readings,
		reading{Polygon{[]Point{{0, 0}, {45, 0}, {0, 45}}}, map[string]string{"no_of_points": "3"}},
		reading{HighAccuracyEllipse{Centre: Point{-45, 90}, Axes: Axes{46.49, 0.145, 5}, Confidence: 68}, map[string]string{
			"hig_acc_deg_of_lat": "-1073741824", "high_acc_deg_of_long": "1073741824", "high_acc_uncertainty_semi_minor": "20", "confidence": "68",
		}},
		reading{HighAccuracyEllipsoid{Altitude: -2, AltitudeUncertainty: 0.145, Confidence: 68, VerticalConfidence: 95}, map[string]string{
			"high_acc_alt": "-256", "high_acc_uncertainty_alt": "20", "horizontal_confidence": "68", "vertical_confidence": "95",
		}},
	)

	const prefix = "gsm_a.gad."
	fields := []string{prefix + "location_estimate", prefix + "location_uri"}
	var shapes, messages [][]byte
	for _, r := range readings {
		b, err := Encode(r.shape)
		if err != nil {
			t.Fatal(err)
		}
		shapes, messages = append(shapes, b), append(messages, located(b))
		for field := range r.read {
			fields = append(fields, prefix+field)
		}
	}
	frames := tshark.Clean(t, tshark.TCAP(t, messages...), fields...)
	for i, r := range readings {
		if got := frames[i].Field(fields[0]); got != fmt.Sprint(uint8(r.shape.Type())) {
			t.Errorf("%+v: tshark reads type %q", r.shape, got)
		}
		for field, want := range r.read {
			if got := frames[i].Field(prefix + field); got != want {
				t.Errorf("%+v: tshark reads %s %q, want %s", r.shape, field, got, want)
			}
		}
		if i < coarse {
			checkDegrees(t, shapes[i], frames[i].Field(fields[1]))
		}
	}
}

// checkDegrees compares what we print with tshark's link to a map, its only field in degrees.
func checkDegrees(t *testing.T, shape []byte, link string) {
	t.Helper()
	u, err := url.Parse(link)
	if err != nil {
		t.Fatal(err)
	}
	for ours, theirs := range map[string]string{"latitude": "mlat", "longitude": "mlon"} {
		want, _ := Tree(shape).Get(ours).AsFloat()
		// tshark divides by one step less than the standard does, and prints five decimals.
		if got, err := strconv.ParseFloat(u.Query().Get(theirs), 64); err != nil || math.Abs(got-want) > 3e-5 {
			t.Errorf("%x: we print %s %v, tshark %s", shape, ours, want, link)
		}
	}
}
