package visited

import "coresim/internal/stack/auth"

// maxVectorOctets is the most that a vector's RAND, AUTN, CK, IK and expected response take.
const maxVectorOctets = 5 * 16

// packedVectors holds the vectors that a record has yet to use. They are the larger part of an attached
// subscriber's memory, and packed like this the usual four fill a size class of the allocator exactly.
type packedVectors struct {
	octets string
	kinds  [MaxVectors]uint8 // the length of each one's expected response, with isUMTS
	count  uint8
}

const isUMTS = 0x80

// packVectors packs up to MaxVectors.
func packVectors(vectors []Vector) (s packedVectors) {
	packed := make([]byte, 0, MaxVectors*maxVectorOctets)
	for i := range vectors {
		v := &vectors[i]
		for _, part := range v.parts() {
			packed = append(packed, part...)
		}
		packed = append(packed, v.expected.Octets()...)
		if s.kinds[i] = uint8(len(v.expected.Octets())); v.umts {
			s.kinds[i] |= isUMTS
		}
	}
	s.octets, s.count = string(packed), uint8(len(vectors))
	return s
}

func (v *Vector) parts() [4][]byte {
	return [...][]byte{v.RAND[:], v.AUTN[:], v.CK[:], v.IK[:]}
}

func (s *packedVectors) len() int { return int(s.count) }

// take removes the oldest vector. There must be one.
func (s *packedVectors) take() Vector {
	v, length := Vector{umts: s.kinds[0]&isUMTS != 0}, s.kinds[0]&^isUMTS
	for _, part := range v.parts() {
		s.octets = s.octets[copy(part, s.octets):]
	}
	v.expected = auth.NewRES([]byte(s.octets[:length]))
	s.octets, s.count = s.octets[length:], s.count-1
	if copy(s.kinds[:], s.kinds[1:]); s.octets == "" {
		*s = packedVectors{} // an empty string may still hold its memory
	}
	return v
}
