package auth

// Outcome is what a USIM makes of a UMTS challenge.
type Outcome uint8

// The outcomes (TS 33.102, 6.3.3).
const (
	Accepted     Outcome = iota + 1
	MACFailure           // the network does not have this USIM's key
	SynchFailure         // the sequence number is not fresh
)

// String names the outcome as TS 24.008 does.
func (o Outcome) String() string {
	switch o {
	case Accepted:
		return "accepted"
	case MACFailure:
		return "MAC failure"
	case SynchFailure:
		return "synch failure"
	}
	return "no outcome"
}

// Response is a USIM's answer to a UMTS challenge.
type Response struct {
	Outcome Outcome
	RES     RES  // if accepted
	CK, IK  Key  // if accepted
	AUTS    AUTS // after a synch failure
}

// USIM remembers which sequence numbers a card has accepted, in 32 octets. The keys are not in it:
// a range of subscribers shares one Functions. The zero value is a new card.
//
// A card has a slot for each IND (TS 33.102, C.2.2); this one folds them into four. So that the
// vectors of a batch can be used in any order, a slot also accepts, once each, the sixteen values of
// SEQ below its highest.
type USIM struct{ slots [4]slot }

// slot is the highest SQN accepted, above one bit for each of the values of SEQ just below it. A set
// bit means that the value was skipped and can still be used.
type slot uint64

const (
	windowBits = 16
	windowMask = 1<<windowBits - 1
)

func (s slot) highest() SQN { return SQN(s >> windowBits) }

// accept reports whether sqn is fresh, and if so marks it as used.
func (s *slot) accept(sqn SQN) bool {
	highest := s.highest()
	if sqn > highest {
		step := sqn.seq() - highest.seq()
		unused := *s << step
		if step > 0 {
			unused |= 1<<(step-1) - 1
		}
		*s = slot(sqn)<<windowBits | unused&windowMask
		return true
	}
	age := highest.seq() - sqn.seq()
	if age == 0 || age > windowBits || *s&(1<<(age-1)) == 0 {
		return false
	}
	*s &^= 1 << (age - 1)
	return true
}

// NewUSIM returns a card that accepts only sequence numbers above last.
func NewUSIM(last SQN) USIM {
	s := slot(last) << windowBits
	return USIM{slots: [...]slot{s, s, s, s}}
}

// SQN returns the highest sequence number that the card has accepted.
func (u *USIM) SQN() SQN {
	var highest SQN
	for _, s := range u.slots {
		highest = max(highest, s.highest())
	}
	return highest
}

// Authenticate answers a UMTS challenge with the card's keys m (TS 33.102, 6.3.3).
func (u *USIM) Authenticate(m *Functions, rand RAND, autn AUTN) Response {
	temp, token := m.umts.temp(rand), blockOf((*[16]byte)(&autn))
	res, ak := m.umts.f2f5(temp)
	sqn := SQN(token.high>>16) ^ ak
	if mac, _ := m.umts.f1(temp, sqn, AMF(autn[6:8])); mac != token.low {
		return Response{Outcome: MACFailure}
	}
	if !u.slots[int(sqn&indMask)%len(u.slots)].accept(sqn) {
		return Response{Outcome: SynchFailure, AUTS: m.auts(temp, u.SQN())}
	}
	return Response{Outcome: Accepted, RES: res, CK: m.umts.f3(temp), IK: m.umts.f4(temp)}
}
