package hlr

import (
	"errors"

	"coresim/internal/ran"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
)

// sendIMSI gives the IMSI that goes with a number (TS 29.002, 20.4).
func (h *hlr) sendIMSI(_ *dialogue.Dialogue, msisdn *gsmmap.Address) (*gsmmap.IMSI, error) {
	r, err := h.byMSISDN(*msisdn)
	if err != nil {
		return nil, err
	}
	return new(r.imsi()), nil
}

// anyTimeInterrogation tells a gsmSCF where a subscriber is and in what state (TS 23.078, 11.2.2).
func (h *hlr) anyTimeInterrogation(_ *dialogue.Dialogue, arg *gsmmap.AnyTimeInterrogationArg) (*gsmmap.AnyTimeInterrogationRes, error) {
	r, err := h.byIdentity(arg.SubscriberIdentity)
	if err != nil {
		return nil, err
	}
	info, err := h.subscriberInfo(r, arg.RequestedInfo)
	if err != nil {
		return nil, gsmmap.ErrSystemFailure
	}
	return &gsmmap.AnyTimeInterrogationRes{SubscriberInfo: info}, nil
}

// subscriberInfo asks the serving node. The HLR answers for it if the subscriber cannot be reached there, or
// the node is too old to be asked.
func (h *hlr) subscriberInfo(r *record, wanted gsmmap.RequestedInfo) (info gsmmap.SubscriberInfo, err error) {
	domain := ran.Circuit
	if valueOr(wanted.RequestedDomain, gsmmap.DomainTypeCSDomain) == gsmmap.DomainTypePSDomain {
		domain = ran.Packet
	}
	n, absence := r.at[domain].server(), r.at[domain].absence()
	if absence == nil {
		res, err := dialogue.Call(h.MAP, h.addressOf(n), gsmmap.SubscriberInfoEnquiryContext, gsmmap.ProvideSubscriberInfo,
			&gsmmap.ProvideSubscriberInfoArg{IMSI: r.imsi(), LMSI: r.lmsi(domain), RequestedInfo: wanted})
		switch {
		case err == nil:
			info = res.SubscriberInfo
		case !errors.Is(err, dialogue.ErrRefused):
			return info, err
		case !wanted.LocationInformation:
		case domain == ran.Packet:
			info.LocationInformationGPRS = &gsmmap.LocationInformationGPRS{SGSNNumber: gsmmap.International(n.number)}
		default:
			info.LocationInformation = &gsmmap.LocationInformation{VLRNumber: gsmmap.International(n.number)}
		}
	}
	switch {
	case !wanted.SubscriberState, info.SubscriberState != nil, info.PSSubscriberState != nil:
	case domain == ran.Packet:
		info.PSSubscriberState = &gsmmap.PSSubscriberState{NetDetNotReachable: absence, NotProvidedFromSGSNorMME: absence == nil}
	default:
		info.SubscriberState = &gsmmap.SubscriberState{NetDetNotReachable: absence, NotProvidedFromVLR: absence == nil}
	}
	return info, nil
}
