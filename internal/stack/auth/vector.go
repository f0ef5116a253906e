package auth

import "encoding/binary"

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

// Quintuplet generates a vector (TS 33.102, 6.3.2).
func (m *Milenage) Quintuplet(rand RAND, sqn SQN, amf AMF) Quintuplet {
	temp := m.temp(rand)
	mac, _ := m.f1(temp, sqn, amf)
	res, ak := m.f2f5(temp)
	return Quintuplet{RAND: rand, XRES: res, CK: m.f3(temp), IK: m.f4(temp), AUTN: block{withAMF(sqn^ak, amf), mac}.octets()}
}

// Triplet generates a GSM vector, which takes no sequence number. It is also what a USIM answers to
// a GSM challenge.
func (m *Milenage) Triplet(rand RAND) Triplet {
	temp := m.temp(rand)
	res, _ := m.f2f5(temp)
	return Quintuplet{RAND: rand, XRES: res, CK: m.f3(temp), IK: m.f4(temp)}.Triplet()
}

// Triplet converts q with the functions c2 and c3 (TS 33.102, 6.8.1.2).
func (q Quintuplet) Triplet() Triplet {
	t := Triplet{RAND: q.RAND}
	for i := range t.SRES {
		t.SRES[i] = q.XRES[i] ^ q.XRES[i+4]
	}
	for i := range t.Kc {
		t.Kc[i] = q.CK[i] ^ q.CK[i+8] ^ q.IK[i] ^ q.IK[i+8]
	}
	return t
}

// CheckAUTS returns the sequence number that a USIM reports after refusing the challenge rand, and
// whether the report is that USIM's (TS 33.102, 6.3.5).
func (m *Milenage) CheckAUTS(rand RAND, auts AUTS) (SQN, bool) {
	temp := m.temp(rand)
	sqn := SQN(binary.BigEndian.Uint64(auts[:])>>16) ^ m.f5star(temp)
	if _, mac := m.f1(temp, sqn, AMF{}); mac != binary.BigEndian.Uint64(auts[6:]) {
		return 0, false
	}
	return sqn, true
}

// auts makes the report that CheckAUTS reads. Its MAC covers an AMF of zeros (TS 33.102, 6.3.3).
func (m *Milenage) auts(temp block, sqn SQN) (auts AUTS) {
	_, mac := m.f1(temp, sqn, AMF{})
	binary.BigEndian.PutUint64(auts[:], uint64(sqn^m.f5star(temp))<<16)
	binary.BigEndian.PutUint64(auts[6:], mac)
	return auts
}
