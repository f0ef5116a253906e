package visited

import (
	"coresim/internal/stack/auth"
	"coresim/stack/gsmmap"
)

// MaxVectors is how many authentication vectors a register asks for, and keeps.
const MaxVectors = 5

// minXRES is the length of the shortest expected response.
const minXRES = 4

// Vector is a quintuplet or a triplet as a register keeps it.
type Vector struct {
	RAND     auth.RAND
	AUTN     auth.AUTN
	CK, IK   auth.Key // of a triplet, CK starts with Kc
	expected auth.RES
	umts     bool
}

// triplet returns the vector for a GSM challenge (TS 33.102, 6.8.1.2).
func (v *Vector) triplet() auth.Triplet {
	if v.umts {
		return auth.Quintuplet{RAND: v.RAND, XRES: v.expected, CK: v.CK, IK: v.IK}.Triplet()
	}
	return auth.Triplet{RAND: v.RAND, SRES: v.expected.SRES(), Kc: auth.Kc(v.CK[:])}
}

// ReadVectors copies the vectors out of a message. list may be nil.
func ReadVectors(list *gsmmap.AuthenticationSetList) []Vector {
	return readVectors(new([MaxVectors]Vector), list)
}

func readVectors(room *[MaxVectors]Vector, list *gsmmap.AuthenticationSetList) []Vector {
	if list == nil {
		return nil
	}
	vectors := room[:min(len(list.QuintupletList)+len(list.TripletList), MaxVectors)]
	for i := range vectors {
		v := &vectors[i]
		if v.umts = len(list.QuintupletList) > 0; v.umts {
			q := &list.QuintupletList[i]
			copy(v.RAND[:], q.RAND)
			copy(v.AUTN[:], q.AUTN)
			copy(v.CK[:], q.CK)
			copy(v.IK[:], q.IK)
			v.expected = auth.NewRES(q.XRES)
		} else {
			t := &list.TripletList[i]
			copy(v.RAND[:], t.RAND)
			copy(v.CK[:], t.Kc)
			v.expected = auth.NewRES(t.SRES)
		}
	}
	return vectors
}

// HandOverVectors takes up to limit vectors from a record for another register, as triplets if that
// knows no others. It returns nil if there are none. No vector may be used twice, so the record keeps none.
func (rec *Record) HandOverVectors(limit int, onlyTriplets bool) *gsmmap.AuthenticationSetList {
	var vectors []Vector
	for rec.vectors.len() > 0 && len(vectors) < limit {
		vectors = append(vectors, rec.vectors.take())
	}
	rec.vectors = packedVectors{}
	if len(vectors) == 0 {
		return nil
	}
	list := new(gsmmap.AuthenticationSetList)
	for i := range vectors {
		if v := &vectors[i]; v.umts && !onlyTriplets {
			xres := v.expected.Octets()
			list.QuintupletList = append(list.QuintupletList, gsmmap.AuthenticationQuintuplet{
				RAND: v.RAND[:], XRES: xres[:max(len(xres), minXRES)], CK: v.CK[:], IK: v.IK[:], AUTN: v.AUTN[:],
			})
		} else {
			t := v.triplet()
			list.TripletList = append(list.TripletList, gsmmap.AuthenticationTriplet{RAND: t.RAND[:], SRES: t.SRES[:], Kc: t.Kc[:]})
		}
	}
	return list
}
