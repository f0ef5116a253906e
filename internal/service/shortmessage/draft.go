// Package shortmessage has what phones, switches, HLRs and service centres all need of the short message
// service (TS 23.040): a message as its author gives it, status reports, and the words for a failure.
package shortmessage

import (
	"fmt"
	"time"

	"coresim/stack/sms"
)

const day = 24 * time.Hour

// MaxValidity is the longest period that a short message can state (TS 23.040, 9.2.3.12.1).
const MaxValidity = 63 * 7 * day

// Draft is a short message as its author gives it.
type Draft struct {
	To       sms.Address
	Text     string
	Language string        // one of sms.Languages, whose tables the text may use; or empty
	Data     []byte        // if not nil, 8-bit data in place of the text
	Class    *sms.Class    // nil for none
	Validity time.Duration // zero leaves it to the service centre
	Once     bool          // the centre is to make one attempt only
	Report   bool
}

// Parts returns the submissions that carry the draft, without their own references. The one given
// here ties them together, if there are several.
func (d *Draft) Parts(reference uint8, now time.Time) ([]*sms.Submit, error) {
	if d.Validity > MaxValidity {
		return nil, fmt.Errorf("a validity of more than 63 weeks is %w", sms.ErrTooLong)
	}
	pieces, err := sms.Split(d.Text, reference)
	if d.Data != nil {
		pieces, err = sms.SplitData(d.Data, reference)
	} else if d.Language != "" {
		pieces, err = sms.SplitIn(d.Language, d.Text, reference)
	}
	if err != nil {
		return nil, err
	}
	parts := make([]*sms.Submit, len(pieces))
	for i, piece := range pieces {
		if d.Class != nil {
			piece.Coding = piece.Coding.WithClass(*d.Class)
		}
		parts[i] = &sms.Submit{To: d.To, Validity: d.validity(now), UserData: piece, StatusReport: d.Report}
	}
	return parts, nil
}

// validity chooses the simplest format that can state the period exactly.
func (d *Draft) validity(now time.Time) sms.Validity {
	switch period := d.Validity; {
	case d.Once:
		return sms.Validity{Format: sms.ValidityEnhanced, Period: period, SingleShot: true}
	case period == 0:
		return sms.Validity{}
	case period <= 12*time.Hour && period%(5*time.Minute) == 0, period <= 30*day && period%day == 0:
		return sms.Validity{Format: sms.ValidityRelative, Period: period}
	case period < day:
		return sms.Validity{Format: sms.ValidityEnhanced, Period: period}
	}
	return sms.Validity{Format: sms.ValidityAbsolute, Until: now.Add(d.Validity)}
}
