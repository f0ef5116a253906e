package auth

import "encoding/binary"

// RES is the response to a challenge: 4 to 16 octets in UMTS, and the four of an SRES in GSM.
type RES struct {
	octets [16]byte
	length uint8
}

// NewRES copies a response of up to 16 octets.
func NewRES(octets []byte) (r RES) {
	r.length = uint8(copy(r.octets[:], octets))
	return r
}

// Octets returns the response, without a copy.
func (r *RES) Octets() []byte { return r.octets[:r.length] }

// SRES converts the response with the function c2 (TS 33.102, 6.8.1.2), which leaves an SRES as it is.
func (r *RES) SRES() (sres SRES) {
	for i, octet := range r.Octets() {
		sres[i%len(sres)] ^= octet
	}
	return sres
}

// Quintuplet is a UMTS authentication vector.
type Quintuplet struct {
	RAND   RAND
	XRES   RES
	CK, IK Key
	AUTN   AUTN
}

// Triplet is a GSM authentication vector.
type Triplet struct {
	RAND RAND
	SRES SRES
	Kc   Kc
}

// Quintuplet generates a vector (TS 33.102, 6.3.2). Like all that concerns a USIM, it needs an algorithm for UMTS.
func (m *Functions) Quintuplet(rand RAND, sqn SQN, amf AMF) Quintuplet {
	temp := m.umts.temp(rand)
	mac, _ := m.umts.f1(temp, sqn, amf)
	res, ak := m.umts.f2f5(temp)
	return Quintuplet{RAND: rand, XRES: res, CK: m.umts.f3(temp), IK: m.umts.f4(temp), AUTN: block{withAMF(sqn^ak, amf), mac}.octets()}
}

// Triplet generates a GSM vector, which takes no sequence number. It is also what a card answers to
// a GSM challenge, which it cannot check (TS 33.102, 6.8.1.5).
func (m *Functions) Triplet(rand RAND) Triplet {
	switch ki := m.secrets.Ki; m.secrets.GSM {
	case XOR2G:
		return xor2G(ki, rand)
	case COMP128v1:
		return comp128v1(ki, rand)
	case COMP128v2:
		return comp128v2(ki, rand)
	case COMP128v3:
		return comp128v3(ki, rand)
	}
	temp := m.umts.temp(rand)
	res, _ := m.umts.f2f5(temp)
	return Quintuplet{RAND: rand, XRES: res, CK: m.umts.f3(temp), IK: m.umts.f4(temp)}.Triplet()
}

// Triplet converts q with the functions c2 and c3 (TS 33.102, 6.8.1.2).
func (q Quintuplet) Triplet() Triplet {
	t := Triplet{RAND: q.RAND, SRES: q.XRES.SRES()}
	for i := range t.Kc {
		t.Kc[i] = q.CK[i] ^ q.CK[i+8] ^ q.IK[i] ^ q.IK[i+8]
	}
	return t
}

// CheckAUTS returns the sequence number that a USIM reports after refusing the challenge rand, and
// whether the report is that USIM's (TS 33.102, 6.3.5).
func (m *Functions) CheckAUTS(rand RAND, auts AUTS) (SQN, bool) {
	temp := m.umts.temp(rand)
	sqn := SQN(binary.BigEndian.Uint64(auts[:])>>16) ^ m.umts.f5star(temp)
	if _, mac := m.umts.f1(temp, sqn, AMF{}); mac != binary.BigEndian.Uint64(auts[6:]) {
		return 0, false
	}
	return sqn, true
}

// auts makes the report that CheckAUTS reads. Its MAC covers an AMF of zeros (TS 33.102, 6.3.3).
func (m *Functions) auts(temp block, sqn SQN) (auts AUTS) {
	_, mac := m.umts.f1(temp, sqn, AMF{})
	binary.BigEndian.PutUint64(auts[:], uint64(sqn^m.umts.f5star(temp))<<16)
	binary.BigEndian.PutUint64(auts[6:], mac)
	return auts
}
