package auth

import "fmt"

// Algorithm is what a card and its authentication centre compute with.
type Algorithm uint8

// The algorithms.
const (
	Milenage Algorithm = iota // TS 35.206
	XOR3G                     // of a test USIM (TS 34.108, 8.1.2)
	XOR2G                     // of a test SIM (TS 51.010-1, A4.1.2)
	COMP128v1
	COMP128v2
	COMP128v3
)

// AlgorithmNames are Osmocom's names for the algorithms, in their order.
var AlgorithmNames = []string{"milenage", "xor-3g", "xor-2g", "comp128v1", "comp128v2", "comp128v3"}

func (a Algorithm) String() string { return AlgorithmNames[a] }

// UMTS reports whether the algorithm makes quintuplets. The others make only triplets.
func (a Algorithm) UMTS() bool { return a <= XOR3G }

// Secrets is all that a card and its authentication centre must agree on.
type Secrets struct {
	Ki, OPc   Key
	Algorithm Algorithm
	GSM       Algorithm // for GSM challenges; the same, unless a USIM has a SIM's algorithm too
}

// umtsFunctions are f1 to f5* (TS 33.102, 6.3.2). Each starts from what temp makes of the challenge.
type umtsFunctions interface {
	temp(RAND) block
	f1(temp block, sqn SQN, amf AMF) (macA, macS uint64)
	f2f5(temp block) (res RES, ak SQN)
	f3(temp block) (ck Key)
	f4(temp block) (ik Key)
	f5star(temp block) (ak SQN)
}

// Functions computes with one subscriber's secrets. Making one expands the key and allocates; using
// it does not. It is for one goroutine, and subscribers with the same secrets can share it.
type Functions struct {
	umts    umtsFunctions // nil unless the algorithm is for UMTS
	secrets Secrets
}

// NewFunctions returns the functions for some secrets.
func NewFunctions(s Secrets) *Functions {
	f := &Functions{secrets: s}
	switch s.Algorithm {
	case Milenage:
		f.umts = newMilenage(s.Ki, s.OPc)
	case XOR3G:
		f.umts = xor3G(s.Ki)
	}
	return f
}

// Format does not show the keys, whatever the verb.
func (Functions) Format(f fmt.State, _ rune) { hide(f) }
