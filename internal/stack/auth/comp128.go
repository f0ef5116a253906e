package auth

import (
	"encoding/binary"
	"slices"
)

// weakKcMask leaves the 54 bits of Kc that the first two versions of COMP128 give.
const weakKcMask = 1<<64 - 1<<10

func weakKc(bits uint64) (kc Kc) {
	binary.BigEndian.PutUint64(kc[:], bits&weakKcMask)
	return kc
}

// comp128v1 hashes the key and the challenge eight times. The bits of one hash, permuted, are the
// challenge of the next.
func comp128v1(ki Key, rand RAND) Triplet {
	hash := compress(ki, rand)
	for range 7 {
		var next RAND
		for bit := range 128 {
			from := bit * 17 % 128
			next[bit/8] = next[bit/8]<<1 | hash[from/8]>>(7-from%8)&1
		}
		hash = compress(ki, next)
	}
	return Triplet{rand, SRES(hash[:]), weakKc(blockOf(&hash).low << 10)}
}

// compress is a butterfly of five levels, each of which narrows the 32 values by a bit, to four.
func compress(ki Key, rand RAND) (hash [16]byte) {
	var x [32]byte
	copy(x[copy(x[:], ki[:]):], rand[:])
	for level, table := range comp128v1Tables {
		span := 16 >> level
		for i := range x {
			if i&span == 0 {
				a, b := int(x[i]), int(x[i+span])
				x[i], x[i+span] = table[(a+2*b)%len(table)], table[(2*a+b)%len(table)]
			}
		}
	}
	for i := range hash {
		hash[i] = x[2*i]<<4 | x[2*i+1]
	}
	return hash
}

// comp128v2 is version 3 with a shorter Kc.
func comp128v2(ki Key, rand RAND) Triplet {
	t := comp128v3(ki, rand)
	t.Kc = weakKc(binary.BigEndian.Uint64(t.Kc[:]))
	return t
}

// comp128v3 takes its octets from the last to the first, and mixes eight times.
func comp128v3(ki Key, rand RAND) Triplet {
	state, key := [16]byte(rand), xor3G(ki).temp(rand).octets()
	slices.Reverse(state[:])
	slices.Reverse(key[:])
	for range 8 {
		state = mix(state, key)
	}
	slices.Reverse(state[:])
	return Triplet{rand, SRES(state[:]), Kc(state[8:])}
}

// mix is five levels that pair the halves of 32 octets and interleave the results, in ever longer runs. It
// returns 128 of the bits.
func mix(state, key [16]byte) (out [16]byte) {
	combine := func(a, b byte) byte { return comp128v3Outer[comp128v3Inner[a]^b] }
	var x [32]byte
	copy(x[copy(x[:], state[:]):], key[:])
	for run := 1; run < len(x); run *= 2 {
		before := x
		for i := range 16 {
			to := i + i/run*run
			x[to] = combine(before[16+i], before[i])
			x[to+run] = combine(x[to], before[16+i])
		}
	}
	for bit := range 128 {
		from := 19 * (bit + 1) % 256
		out[bit/8] |= x[from/8] >> (from % 8) & 1 << (bit % 8)
	}
	return out
}
