package auth

// xor3G is the algorithm of a test USIM, with its key (TS 34.108, 8.1.2). Every output is a part of
// the key XOR the challenge. RES has all of its 128 bits.
type xor3G Key

func (k xor3G) temp(rand RAND) block {
	return blockOf((*[16]byte)(&k)).xor(blockOf((*[16]byte)(&rand)))
}

func (xor3G) f1(temp block, sqn SQN, amf AMF) (macA, macS uint64) {
	mac := temp.high ^ withAMF(sqn, amf)
	return mac, mac
}

func (k xor3G) f2f5(temp block) (res RES, ak SQN) { return RES{temp.octets(), 16}, k.f5star(temp) }

func (xor3G) f3(temp block) (ck Key) { return temp.rotate(8).octets() }

func (xor3G) f4(temp block) (ik Key) { return temp.rotate(16).octets() }

func (xor3G) f5star(temp block) (ak SQN) { return SQN(temp.rotate(24).high >> 16) }

// xor2G is the algorithm of a test SIM (TS 51.010-1, A4.1.2).
func xor2G(ki Key, rand RAND) Triplet {
	out := xor3G(ki).temp(rand).octets()
	return Triplet{rand, SRES(out[:]), Kc(out[len(SRES{}):])}
}
