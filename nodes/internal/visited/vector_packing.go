package visited

// vectorOctets is the size of a vector's RAND, AUTN, CK, IK and expected response.
const vectorOctets = 4*16 + 8

// packedVectors holds the vectors that a record has yet to use. They are the larger part of an attached
// subscriber's memory, and packed like this the usual four fill a size class of the allocator exactly.
type packedVectors struct {
	octets string
	kinds  [MaxVectors]uint8 // the length of each one's expected response, with isUMTS
}

const isUMTS = 0x80

// packVectors packs up to MaxVectors.
func packVectors(vectors []Vector) (s packedVectors) {
	packed := make([]byte, 0, MaxVectors*vectorOctets)
	for i := range vectors {
		v := &vectors[i]
		for _, part := range v.parts() {
			packed = append(packed, part...)
		}
		if s.kinds[i] = v.length; v.umts {
			s.kinds[i] |= isUMTS
		}
	}
	s.octets = string(packed)
	return s
}

func (v *Vector) parts() [5][]byte {
	return [...][]byte{v.RAND[:], v.AUTN[:], v.CK[:], v.IK[:], v.expected[:]}
}

func (s *packedVectors) len() int { return len(s.octets) / vectorOctets }

// take removes the oldest vector. There must be one.
func (s *packedVectors) take() Vector {
	v := Vector{length: s.kinds[0] &^ isUMTS, umts: s.kinds[0]&isUMTS != 0}
	for _, part := range v.parts() {
		s.octets = s.octets[copy(part, s.octets):]
	}
	if copy(s.kinds[:], s.kinds[1:]); s.octets == "" {
		*s = packedVectors{} // an empty string may still hold its memory
	}
	return v
}
