package load

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestPercentilesAreWithinOnePercent(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	var h histogram
	values := make([]time.Duration, 50_000)
	for i := range values {
		values[i] = time.Duration(math.Exp(random.Float64()*22)) * time.Microsecond // up to an hour
		h.add(values[i])
	}
	slices.Sort(values)
	for _, p := range []float64{0.1, 10, 50, 90, 99, 99.9, 100} {
		exact := values[int(math.Ceil(p*float64(len(values))/100))-1]
		if got := h.percentile(p); got < exact || got > exact+exact/100 {
			t.Errorf("percentile %v is %v, want %v", p, got, exact)
		}
	}
	if h.add(math.MaxInt64); new(histogram).percentile(50) != 0 {
		t.Error("an empty histogram has a median")
	}
}

func TestArrivalsFollowTheAreaUnderTheRate(t *testing.T) {
	const s = time.Second
	for _, c := range []struct {
		pace Pace
		n    float64
		want time.Duration
	}{
		{Pace{Rate: 100}, 0, 0},
		{Pace{Rate: 100}, 250, 2500 * time.Millisecond},
		{Pace{Rate: 0}, 0, never},
		{Pace{Target: 100, Ramp: 10 * s}, 125, 5 * s},
		{Pace{Target: 100, Ramp: 10 * s}, 700, 12 * s},
		{Pace{Rate: 100, Ramp: 10 * s}, 375, 5 * s},
		{Pace{Rate: 100, Ramp: 10 * s}, 500, 10 * s},
		{Pace{Rate: 100, Ramp: 10 * s}, 501, never},
		{Pace{Rate: 1e-300}, 1, never},
	} {
		if got := c.pace.reaches(c.n); got != c.want {
			t.Errorf("%+v reaches %v at %v, want %v", c.pace, c.n, got, c.want)
		}
	}
}

func TestBadMixes(t *testing.T) {
	for text, want := range map[string]string{
		"atach=1":        `did you mean "attach"?`,
		"":               "there is no procedure",
		"attach=-1":      "must be a number",
		"attach=NaN":     "must be a number",
		"attach=":        "must be a number",
		"attach,attach":  "twice",
		"attach=0,sms=0": "every weight",
	} {
		if _, err := ParseMix(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
