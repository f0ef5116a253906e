package load

import (
	"math"
	"math/bits"
	"time"
)

// A histogram counts microseconds, in 1<<precision buckets for each power of two.
const (
	precision = 7
	octaves   = 36 // up to about seven weeks
)

// histogram gives percentiles to within 1%, in the same memory for any number of values.
type histogram struct {
	buckets [octaves << precision]uint64
	count   uint64
	highest time.Duration
}

func (h *histogram) add(d time.Duration) {
	micros := uint64(max(d, 0) / time.Microsecond)
	shift := max(0, bits.Len64(micros)-precision-1)
	h.buckets[min(shift<<precision+int(micros>>shift), len(h.buckets)-1)]++
	h.count++
	h.highest = max(h.highest, d)
}

// percentile returns a value that so many in a hundred do not exceed; 0 if there are none.
func (h *histogram) percentile(p float64) time.Duration {
	rank := max(1, uint64(math.Ceil(p*float64(h.count)/100)))
	var seen uint64
	for i := range h.buckets {
		if seen += h.buckets[i]; seen >= rank {
			shift := max(0, i>>precision-1)
			top := (i-shift<<precision+1)<<shift - 1
			return min(time.Duration(top)*time.Microsecond, h.highest)
		}
	}
	return 0
}
