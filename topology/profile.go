package topology

import (
	"encoding/binary"
	"slices"
	"strings"

	"coresim/internal/input"
	"coresim/internal/stack/auth"
)

// Profile is a subscriber's secrets and subscription. Subscribers share profiles, and profiles share
// subscriptions, so neither is ever changed: Network.ChangeProfile makes a new one.
type Profile struct {
	Ki       auth.Key
	Operator auth.Key // OPc, or OP if IsOP; see NetworkKeys
	IsOP     bool     // TS 35.206, 4.1
	USIM     bool     // the card knows UMTS authentication; otherwise it is a GSM SIM
	AMF      auth.AMF
	SQN      auth.SQN  // the last sequence number that the AuC used
	SIMKi    *auth.Key // the key on the card, where it differs
	simSQN   *auth.SQN // the highest sequence number that the card has seen, where it differs

	*Subscription
}

// NetworkKeys returns the keys that the AuC holds.
func (p *Profile) NetworkKeys() (ki, opc auth.Key) { return p.Ki, p.opc(p.Ki) }

// CardKeys returns the keys that the card holds.
func (p *Profile) CardKeys() (ki, opc auth.Key) {
	if p.SIMKi != nil {
		return *p.SIMKi, p.opc(*p.SIMKi)
	}
	return p.NetworkKeys()
}

// CardSQN returns the highest sequence number that the card has seen at the start.
func (p *Profile) CardSQN() auth.SQN {
	if p.simSQN != nil {
		return *p.simSQN
	}
	return p.SQN
}

func (p *Profile) opc(ki auth.Key) auth.Key {
	if !p.IsOP {
		return p.Operator
	}
	return auth.OPc(ki, p.Operator)
}

func defaultProfile() *Profile { return &Profile{USIM: true, Subscription: defaultSubscription()} }

// profileDraft is a copy of a profile while keys are read into it.
type profileDraft struct {
	Profile
	base    *Profile
	network *Network
}

func (n *Network) draftProfile(base *Profile) profileDraft { return profileDraft{*base, base, n} }

// result returns the base itself if nothing differs from it.
func (d *profileDraft) result() *Profile {
	if d.Profile == *d.base {
		return d.base
	}
	return new(d.Profile)
}

// subscription returns the draft's own subscription, copying the shared one first.
func (d *profileDraft) subscription() subscriptionDraft {
	if d.Subscription == d.base.Subscription {
		d.Subscription = new(*d.Subscription)
	}
	return subscriptionDraft{d.Subscription, d.network}
}

var cardKeys = input.Table[*profileDraft]{
	input.Optional("ki", "the subscriber's key, 32 hex digits", func(d *profileDraft, v input.Value) { v.Hex(d.Ki[:]) }),
	input.Optional("op", "the operator's key, from which OPc is derived", func(d *profileDraft, v input.Value) {
		d.IsOP = true
		v.Hex(d.Operator[:])
	}),
	input.Optional("opc", "the operator's key as derived for this card", func(d *profileDraft, v input.Value) {
		d.IsOP = false
		v.Hex(d.Operator[:])
	}),
	input.Optional("amf", "the authentication management field, 4 hex digits", func(d *profileDraft, v input.Value) { v.Hex(d.AMF[:]) }),
	input.Optional("sqn", "the last sequence number that the AuC used", func(d *profileDraft, v input.Value) { d.SQN = readSQN(v) }),
	input.Optional("sim", "the kind of card, usim or sim", func(d *profileDraft, v input.Value) {
		d.USIM = input.Enum(v, "usim", "sim") == "usim"
	}),
	input.Optional("sim_ki", "the key on the card, where it differs", func(d *profileDraft, v input.Value) {
		if d.SIMKi = nil; !isNone(v) {
			d.SIMKi = new(auth.Key)
			v.Hex(d.SIMKi[:])
		}
	}),
	input.Optional("sim_sqn", "the sequence number on the card, where it differs", func(d *profileDraft, v input.Value) {
		if d.simSQN = nil; !isNone(v) {
			d.simSQN = new(readSQN(v))
		}
	}),
}

var profileKeys = slices.Concat(cardKeys, input.Within(subscriptionKeys, (*profileDraft).subscription))

// readSQN takes a whole number, or all six octets in hex as standards and vendors write them.
func readSQN(v input.Value) auth.SQN {
	const octets = 6
	if text := strings.TrimSpace(v.Node.Text); len(text) == 2*octets && !strings.ContainsAny(text, "xX") {
		var b [8]byte
		v.Hex(b[len(b)-octets:])
		return auth.SQN(binary.BigEndian.Uint64(b[:]))
	}
	return auth.SQN(v.Int64(0, int64(auth.MaxSQN)))
}

func (l *loader) readProfile(v input.Value) {
	d := l.draftProfile(l.Profile)
	profileKeys.Decode(v, &d)
	l.Profile = d.result()
}

// ChangeProfile returns a copy of p with each "key=value" applied, by the keys and rules of the
// file. A value that starts with "[" or "{" is YAML.
func (n *Network) ChangeProfile(p *Profile, pairs ...string) (*Profile, error) {
	var problems input.Problems
	d := n.draftProfile(p)
	profileKeys.Decode(problems.Pairs(pairs), &d)
	if err := problems.Err(); err != nil {
		return nil, err
	}
	return d.result(), nil
}
