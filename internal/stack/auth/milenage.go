// Package auth is authentication and key agreement (TS 33.102, 6.3 and 6.8) for the authentication centre
// and for the card, with Milenage, COMP128 and the XOR algorithms of test cards.
package auth

import (
	"crypto/aes"
	"crypto/cipher"
	"encoding/binary"
)

// The values that the network and the USIM exchange (TS 33.102, 6.3.7).
type (
	// RAND is a random challenge.
	RAND [16]byte
	// AMF is the authentication management field.
	AMF [2]byte
	// AUTN proves the network to the USIM: the concealed SQN, the AMF and MAC-A.
	AUTN [16]byte
	// AUTS tells the network the USIM's sequence number: the concealed SQN and MAC-S.
	AUTS [14]byte
	// SRES is the response to a GSM challenge.
	SRES [4]byte
)

// block is 128 bits, most significant half first.
type block struct{ high, low uint64 }

func blockOf(b *[16]byte) block {
	return block{binary.BigEndian.Uint64(b[:8]), binary.BigEndian.Uint64(b[8:])}
}

func (b block) put(dst *[16]byte) {
	binary.BigEndian.PutUint64(dst[:8], b.high)
	binary.BigEndian.PutUint64(dst[8:], b.low)
}

func (b block) octets() (out [16]byte) {
	b.put(&out)
	return out
}

func (b block) xor(c block) block { return block{b.high ^ c.high, b.low ^ c.low} }

// rotate turns b towards its most significant end by fewer than 128 bits.
func (b block) rotate(bits uint) block {
	if bits >= 64 {
		b, bits = block{b.low, b.high}, bits-64
	}
	return block{b.high<<bits | b.low>>(64-bits), b.low<<bits | b.high>>(64-bits)}
}

// milenage is the functions of TS 35.206, for one subscriber key and OPc.
type milenage struct {
	cipher  cipher.Block
	opc     block
	scratch [16]byte // a local buffer would escape to the heap through the cipher's interface
}

func newMilenage(k, opc Key) *milenage {
	c, err := aes.NewCipher(k[:])
	if err != nil {
		panic(err) // only for a key of another length
	}
	return &milenage{cipher: c, opc: blockOf((*[16]byte)(&opc))}
}

// OPc derives a subscriber's OPc from the operator's OP (TS 35.206, 4.1).
func OPc(k, op Key) Key {
	b := blockOf((*[16]byte)(&op))
	return newMilenage(k, Key{}).encrypt(b).xor(b).octets()
}

func (m *milenage) encrypt(b block) block {
	b.put(&m.scratch)
	m.cipher.Encrypt(m.scratch[:], m.scratch[:])
	return blockOf(&m.scratch)
}

// temp returns TEMP, from which every function of one challenge starts.
func (m *milenage) temp(rand RAND) block {
	return m.encrypt(blockOf((*[16]byte)(&rand)).xor(m.opc))
}

// out returns OUT2 to OUT5, given their rotation r and constant c.
func (m *milenage) out(temp block, r uint, c uint64) block {
	return m.encrypt(temp.xor(m.opc).rotate(r).xor(block{low: c})).xor(m.opc)
}

// f1 returns MAC-A and, as f1*, MAC-S.
func (m *milenage) f1(temp block, sqn SQN, amf AMF) (macA, macS uint64) {
	half := withAMF(sqn, amf)
	out := m.encrypt(block{half, half}.xor(m.opc).rotate(64).xor(temp)).xor(m.opc)
	return out.high, out.low
}

// f2f5 returns the response and the anonymity key, which come from one block.
func (m *milenage) f2f5(temp block) (res RES, ak SQN) {
	out := m.out(temp, 0, 1)
	return RES{block{high: out.low}.octets(), 8}, SQN(out.high >> 16)
}

func (m *milenage) f3(temp block) (ck Key) { return m.out(temp, 32, 2).octets() }

func (m *milenage) f4(temp block) (ik Key) { return m.out(temp, 64, 4).octets() }

func (m *milenage) f5star(temp block) (ak SQN) { return SQN(m.out(temp, 96, 8).high >> 16) }

// withAMF returns SQN || AMF.
func withAMF(sqn SQN, amf AMF) uint64 {
	return uint64(sqn)<<16 | uint64(binary.BigEndian.Uint16(amf[:]))
}
