package supplementary

import (
	"cmp"
	"slices"
	"time"

	"coresim/stack/gsmmap"
)

// Data is a subscriber's services as insertSubscriberData carries them and a serving node keeps them,
// with one entry for a code. Entries are shared, and never changed in place.
type Data []gsmmap.ExtSSInfo

// find returns a service's entry, or the zero value.
func (d Data) find(code gsmmap.SSCode) gsmmap.ExtSSInfo {
	for _, info := range d {
		if info.ForwardingInfo != nil && info.ForwardingInfo.SSCode == code || info.CallBarringInfo != nil && info.CallBarringInfo.SSCode == code {
			return info
		}
	}
	return gsmmap.ExtSSInfo{}
}

// feature returns what holds for one group: the last feature that covers it. That of a barring
// programme has only a status.
func (d Data) feature(code gsmmap.SSCode, group Groups) gsmmap.ExtForwFeature {
	switch info := d.find(code); {
	case info.ForwardingInfo != nil:
		for _, f := range slices.Backward(info.ForwardingInfo.ForwardingFeatureList) {
			if ofExt(f.BasicService)&group != 0 {
				return f
			}
		}
	case info.CallBarringInfo != nil:
		for _, f := range slices.Backward(info.CallBarringInfo.CallBarringFeatureList) {
			if ofExt(f.BasicService)&group != 0 {
				return gsmmap.ExtForwFeature{SSStatus: f.SSStatus}
			}
		}
	}
	return gsmmap.ExtForwFeature{}
}

// CheckOutgoing returns callBarred if a subscriber may not send a call or a short message of a group to an
// international number. barring is the operator's.
func (d Data) CheckOutgoing(barring gsmmap.ODBGeneralData, group Groups, number string, where Countries) error {
	if where.operatorBars(barring, group, number) {
		return ErrBarredByOperator
	}
	for _, code := range outgoing {
		if Operative(d.feature(code, group).SSStatus) && where.destination(number).barredBy(code) {
			return errBarredBySubscriber
		}
	}
	return nil
}

// Forwarding returns where a service sends calls of a group, or nil if it does not, and for how long a call
// rings first if the service is forwarding on no reply.
func (d Data) Forwarding(code gsmmap.SSCode, group Groups) (to *gsmmap.ForwardingData, after time.Duration) {
	f := d.feature(code, group)
	number := cmp.Or(f.ForwardedToNumber, f.LongForwardedToNumber)
	if !Operative(f.SSStatus) || number.Digits == "" {
		return nil, 0
	}
	if code == CFNRy {
		after = time.Duration(seconds(f)) * time.Second
	}
	return &gsmmap.ForwardingData{ForwardedToNumber: number, ForwardedToSubaddress: f.ForwardedToSubaddress, ForwardingOptions: options(code)}, after
}

// seconds returns a feature's time for no reply, brought within its bounds (TS 29.002, 17.7.1).
func seconds(f gsmmap.ExtForwFeature) int {
	if f.NoReplyConditionTime == nil {
		return defaultSeconds
	}
	return min(max(int(*f.NoReplyConditionTime), MinSeconds), MaxSeconds)
}

// The bounds of the time for no reply.
const (
	MinSeconds = 5
	MaxSeconds = 30
)
