package visited

import (
	"bytes"
	"errors"
	"fmt"

	"coresim/internal/ran"
	"coresim/internal/stack/auth"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// radioContact is a phone on a channel, with the record that it claims.
type radioContact struct {
	via     *Switch
	conn    ran.Connection
	rec     *Record
	key     ran.KeyNumber // the one that the phone holds
	purpose gsmmap.AccessType
	retried bool // a challenge has failed already, under the identity that a TMSI led to
}

// authenticationFailure is a failed authentication.
type authenticationFailure struct {
	cause gsmmap.FailureCause
	rand  auth.RAND
	again bool // it was not the first attempt
	words string
}

func (m *authenticationFailure) Error() string { return "illegalSubscriber: " + m.words }

func (m *authenticationFailure) Unwrap() error { return gsmmap.ErrIllegalSubscriber }

// authenticate has a phone prove itself, if the register's policy or insist calls for that.
func (r *Register) authenticate(c radioContact, insist bool) error {
	return r.concludeAuthentication(c, r.challengeIfDue(c, insist))
}

func (r *Register) challengeIfDue(c radioContact, insist bool) error {
	policy := r.Options().Authenticate
	sharesKey := c.key != 0 && c.key == c.rec.key && (!c.securable() || c.rec.cipherKey().Number == c.key)
	if policy == topology.AuthenticateNever || policy == topology.AuthenticateFirst && sharesKey && !insist {
		return nil
	}
	return r.challenge(c, nil)
}

// challenge runs authentication and key agreement (TS 33.102, 6.3.3), and once more after a
// resynchronisation (6.3.5).
func (r *Register) challenge(c radioContact, resync *gsmmap.ReSynchronisationInfo) error {
	rec := c.rec
	vector, found, err := r.nextVector(rec, resync)
	if !found {
		return err // an HLR that sends no vectors asks for no authentication
	}
	key := max(rec.key, c.key).Next()
	c.via.showVLRRequest("authenticate", c.conn.Subscriber)
	answer, err := c.conn.Authenticate(ran.Challenge{RAND: vector.RAND, AUTN: vector.AUTN, UMTS: vector.umts, Key: key})
	fail := func(cause gsmmap.FailureCause, words string) error {
		return &authenticationFailure{cause, vector.RAND, c.retried || resync != nil, words}
	}
	switch {
	case err != nil:
		return err
	case answer.Outcome == auth.SynchFailure && resync == nil:
		rec.vectors = packedVectors{}
		return r.challenge(c, &gsmmap.ReSynchronisationInfo{RAND: bytes.Clone(vector.RAND[:]), AUTS: bytes.Clone(answer.AUTS[:])})
	case answer.Outcome == auth.SynchFailure:
		return fail(gsmmap.FailureCauseWrongNetworkSignature, "the card refuses the sequence number even after resynchronisation")
	case answer.Outcome == auth.MACFailure:
		return fail(gsmmap.FailureCauseWrongNetworkSignature, "the card's key is not the one that the HLR has")
	case !vector.accepts(answer):
		return fail(gsmmap.FailureCauseWrongUserResponse, "the card's response is not the one that the HLR expects")
	}
	if rec.key = key; c.securable() {
		*rec.cipherKey() = ran.CipherKey{Number: key, Kc: vector.triplet().Kc}
	} else {
		rec.forgetCipherKey()
	}
	return nil
}

// securable reports whether the phone is behind a BSC. Only then is there ciphering, and a key to keep for it.
func (c radioContact) securable() bool {
	_, ok := c.conn.(ran.Securable)
	return ok
}

// secure follows the acceptance of a phone (TS 29.002, 8.6.1).
func (c radioContact) secure() error {
	if conn, ok := c.conn.(ran.Securable); ok {
		return conn.Secure(c.rec.IMSI, c.rec.cipherKey())
	}
	return nil
}

func (v *Vector) accepts(answer ran.Answer) bool {
	if answer.GSM {
		return answer.RES.SRES() == v.expected.SRES()
	}
	xres := v.expected.Octets()
	return len(xres) >= minXRES && bytes.HasPrefix(answer.RES.Octets(), xres)
}

// nextVector takes a spare vector, or else asks the HLR for a batch (TS 29.002, 25.5.4).
func (r *Register) nextVector(rec *Record, resync *gsmmap.ReSynchronisationInfo) (_ Vector, found bool, _ error) {
	if rec.vectors.len() > 0 {
		return rec.vectors.take(), true, nil
	}
	kind := gsmmap.RequestingNodeTypeVLR
	if r.Domain == ran.Packet {
		kind = gsmmap.RequestingNodeTypeSGSN
	}
	// Segmentation here means further requests in the dialogue; SCCP may still cut up a long answer.
	res, err := dialogue.Call(r.MAP, r.HomeOf(rec.IMSI), gsmmap.InfoRetrievalContext, gsmmap.SendAuthenticationInfo,
		&gsmmap.SendAuthenticationInfoArg{
			IMSI: gsmmap.IMSI(rec.IMSI), NumberOfRequestedVectors: MaxVectors, ReSynchronisationInfo: resync, RequestingNodeType: &kind,
			RequestingPLMNID: r.plmn,
		})
	if err != nil {
		return Vector{}, false, r.refusedByHLR(rec, err)
	}
	batch := readVectors(new([MaxVectors]Vector), res.AuthenticationSetList)
	if len(batch) == 0 {
		return Vector{}, false, nil
	}
	rec.vectors = packVectors(batch[1:])
	return batch[0], true, nil
}

// concludeAuthentication acts on the outcome of a challenge. A failure is reported to the HLR (TS 33.102, 6.3.6) and
// to the phone. The record stays, since an impostor must not cost the subscriber its service.
func (r *Register) concludeAuthentication(c radioContact, err error) error {
	failure, failed := errors.AsType[*authenticationFailure](err)
	if !failed {
		return err
	}
	c.rec.vectors, c.rec.key = packedVectors{}, 0
	c.rec.forgetCipherKey()
	if r.Settings.MapVersion >= 3 {
		arg := &gsmmap.AuthenticationFailureReportArg{
			IMSI: gsmmap.IMSI(c.rec.IMSI), FailureCause: failure.cause, ReAttempt: &failure.again, AccessType: new(c.purpose), RAND: failure.rand[:],
		}
		arg.VLRNumber, arg.SGSNNumber = r.ownNumber()
		to := r.HomeOf(c.rec.IMSI)
		report := func() {
			// Nothing depends on the answer.
			_, _ = dialogue.Call(r.MAP, to, gsmmap.AuthenticationFailureReportContext, gsmmap.AuthenticationFailureReport, arg)
		}
		if c.securable() {
			defer r.Scope.Go(report) // or it would overtake the reject, which has a BSC to pass
		} else {
			r.Scope.Go(report)
		}
	}
	return c.conn.RejectAuthentication(err)
}

// ownNumber returns the register's number in the place that its domain calls for.
func (r *Register) ownNumber() (vlr, sgsn gsmmap.Address) {
	if r.Domain == ran.Packet {
		return gsmmap.Address{}, r.Number
	}
	return r.Number, gsmmap.Address{}
}

// refusedByHLR deletes the record of a subscriber that the HLR will not have here, and returns the error
// that the phone's procedure ends with.
func (r *Register) refusedByHLR(rec *Record, err error) error {
	if errors.Is(err, dialogue.ErrUnreachable) && r.Plan.PLMNOfIMSI(rec.IMSI) == nil {
		err = fmt.Errorf("%w: no HLR is known for IMSI %s", gsmmap.ErrRoamingNotAllowed, rec.IMSI)
	}
	if errors.Is(err, gsmmap.ErrUnknownSubscriber) || errors.Is(err, gsmmap.ErrRoamingNotAllowed) {
		r.remove(rec)
	}
	return err
}
