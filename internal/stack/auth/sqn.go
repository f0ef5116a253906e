package auth

// SQN is a sequence number of 48 bits: a counter SEQ, then an index IND of five bits (TS 33.102,
// C.1.1.2 and C.3.2). An authentication centre keeps the last one that it used for each subscriber.
type SQN uint64

// MaxSQN is the highest sequence number.
const MaxSQN SQN = 1<<48 - 1

// IND is the index in an SQN. A USIM judges freshness for each index apart, so vectors that are
// used independently of each other get different ones (TS 33.102, C.3.4).
type IND uint8

// The indexes of the two domains.
const (
	INDCircuit IND = iota // vectors for a VLR
	INDPacket             // vectors for an SGSN
)

const (
	indBits = 5
	indMask = 1<<indBits - 1
	// maxLead is Δ: how far ahead of its own SEQ a real USIM accepts one (TS 33.102, C.3.2).
	maxLead = 1 << 28
)

func (s SQN) seq() uint64 { return uint64(s >> indBits) }

// Next returns the sequence number for the vector after that with s.
func (s SQN) Next(ind IND) SQN { return (SQN(s.seq()+1)<<indBits | SQN(ind&indMask)) & MaxSQN }

// Resynchronised returns what the centre's counter s becomes when a USIM has reported its own. It
// stays if the USIM would accept the next number anyway, so that no number is used twice without
// need (TS 33.102, 6.3.5).
func (s SQN) Resynchronised(usim SQN) SQN {
	if s.seq() >= usim.seq() && s.seq()-usim.seq() < maxLead {
		return s
	}
	return usim
}
