package gad

import (
	"math"
	"slices"
)

// scale is the coding of one kind of number (clause 6).
type scale struct {
	octets   int
	min, max float64 // the values that can be coded
	unit     string
	code     func(float64) uint32
	value    func(uint32) float64
	// decimals is enough of them to tell neighbouring codes apart.
	decimals int
}

const (
	angleStep  = 2 // degrees
	radiusStep = 5 // metres
	// slack absorbs the error of floating point, so that a value on a step is not coded as the next.
	slack = 1e-9
)

var (
	latitude = &scale{
		octets: 3, min: -90, max: 90, unit: "degrees", decimals: 6,
		code:  func(v float64) uint32 { return signAndMagnitude(v*(1<<23)/90, 23) },
		value: func(n uint32) float64 { return fromSignAndMagnitude(n, 23) * 90 / (1 << 23) },
	}
	// The 180th meridian has one code, that of 180 degrees west.
	longitude = &scale{
		octets: 3, min: -180, max: 180, unit: "degrees", decimals: 6,
		code:  func(v float64) uint32 { return twosComplement(v*(1<<24)/360, 24) },
		value: func(n uint32) float64 { return fromTwosComplement(n, 24) * 360 / (1 << 24) },
	}
	fineLatitude = &scale{
		octets: 4, min: -90, max: 90, unit: "degrees", decimals: 9,
		code:  func(v float64) uint32 { return twosComplement(min(v*(1<<31)/90, 1<<31-1), 32) },
		value: func(n uint32) float64 { return fromTwosComplement(n, 32) * 90 / (1 << 31) },
	}
	fineLongitude = &scale{
		octets: 4, min: -180, max: 180, unit: "degrees", decimals: 9,
		code:  func(v float64) uint32 { return twosComplement(v*(1<<31)/180, 32) },
		value: func(n uint32) float64 { return fromTwosComplement(n, 32) * 180 / (1 << 31) },
	}
	// The last code stands for all greater heights or depths (6.3).
	altitude = &scale{
		octets: 2, min: -math.MaxFloat64, max: math.MaxFloat64, unit: "m",
		code:  func(v float64) uint32 { return signAndMagnitude(v, 15) },
		value: func(n uint32) float64 { return fromSignAndMagnitude(n, 15) },
	}
	fineAltitude = &scale{
		octets: 3, min: -500, max: 10000, unit: "m", decimals: 3,
		code:  func(v float64) uint32 { return twosComplement(v*128, 22) },
		value: func(n uint32) float64 { return fromTwosComplement(n, 22) / 128 },
	}
	innerRadius = &scale{
		octets: 2, max: math.MaxFloat64, unit: "m",
		code:  func(v float64) uint32 { return uint32(min(v/radiusStep, math.MaxUint16)) },
		value: func(n uint32) float64 { return float64(n) * radiusStep },
	}
	// An axis is the same after half a turn.
	orientation = &scale{
		octets: 1, min: -360, max: 360, unit: "degrees",
		code:  func(v float64) uint32 { return uint32(turn(v, 180)) },
		value: func(n uint32) float64 { return float64(n % 180) },
	}
	offsetAngle = &scale{
		octets: 1, min: -360, max: 360, unit: "degrees",
		code:  func(v float64) uint32 { return uint32(turn(v, 360) / angleStep) },
		value: func(n uint32) float64 { return float64(n % 180 * angleStep) },
	}
	includedAngle = &scale{
		octets: 1, min: slack, max: 360, unit: "degrees",
		code:  func(v float64) uint32 { return uint32(math.Ceil(v/angleStep)) - 1 },
		value: func(n uint32) float64 { return float64((n + 1) * angleStep) },
	}

	uncertainty         = stepped(growth(10, 0.1, 128), 1)
	altitudeUncertainty = stepped(growth(45, 0.025, 128), 1)
	fineUncertainty     = stepped(growth(0.3, 0.02, 256), 3)
	extendedUncertainty = stepped(append(growth(0.3, 0.02594, 254), 200, math.Inf(1)), 3)
)

// growth returns C((1+x)^K - 1) for the first codes K (6.2).
func growth(c, x float64, codes int) []float64 {
	metres := make([]float64, codes)
	for k := range metres {
		metres[k] = c * (math.Pow(1+x, float64(k)) - 1)
	}
	return metres
}

// stepped returns the scale that rounds up to one of 128 or 256 rising values.
func stepped(metres []float64, decimals int) *scale {
	last := len(metres) - 1
	return &scale{
		octets: 1, max: metres[last], unit: "m", decimals: decimals,
		code: func(v float64) uint32 {
			k, _ := slices.BinarySearch(metres, v-slack)
			return uint32(min(k, last))
		},
		value: func(n uint32) float64 { return metres[int(n)&last] },
	}
}

// short returns v, which was decoded, with few decimals and yet the same code.
func (s *scale) short(v float64) float64 {
	factor := math.Pow10(s.decimals)
	for _, round := range []func(float64) float64{math.Round, math.Floor, math.Ceil} {
		if r := round(v*factor) / factor; r <= s.max && s.code(r) == s.code(v) {
			return r
		}
	}
	return v
}

func signAndMagnitude(steps float64, bits int) uint32 {
	n := uint32(min(math.Abs(steps), float64(uint32(1)<<bits-1)))
	if math.Signbit(steps) {
		n |= 1 << bits
	}
	return n
}

func fromSignAndMagnitude(n uint32, bits int) float64 {
	steps := float64(n & (1<<bits - 1))
	if n>>bits != 0 {
		return -steps
	}
	return steps
}

func twosComplement(steps float64, bits int) uint32 {
	return uint32(int64(math.Floor(steps)) & (1<<bits - 1))
}

func fromTwosComplement(n uint32, bits int) float64 {
	return float64(int32(n<<(32-bits)) >> (32 - bits))
}

// turn brings an angle into [0, full).
func turn(degrees, full float64) float64 {
	return math.Mod(math.Mod(degrees, full)+full, full)
}

// Uncertainty is the 7-bit code of a horizontal distance (6.2), as a quality of service has it.
type Uncertainty uint8

// UncertaintyOf returns the least code for at least that many metres, or the last, of 1,806 km.
func UncertaintyOf(metres float64) Uncertainty { return Uncertainty(uncertainty.code(metres)) }

// Metres returns the distance that u stands for.
func (u Uncertainty) Metres() float64 { return uncertainty.value(uint32(u)) }
