package dialogue

import (
	"errors"
	"slices"

	"coresim/internal/stack/auth"
	"coresim/stack/gsmmap"
	"coresim/stack/gsmmap/mapv2"
)

// maxTriplets is how many vectors a result holds, and so what a request without a number asks for.
const maxTriplets = 5

var authenticationForms = []translation{
	translate(gsmmap.SendAuthenticationInfo, inVersion2, mapv2.SendAuthenticationInfo, authenticationArg, authenticationRes),
	translate(gsmmap.SendAuthenticationInfo, inVersion1, mapv2.SendParameters, authenticationRequest, authenticationParameters),
	translate(gsmmap.SendIdentification, inVersion2, mapv2.SendIdentification, identificationArg, identificationRes),
	translate(gsmmap.SendIdentification, inVersion1, mapv2.SendParameters, identificationRequest, identificationParameters),
}

// tripletsDown converts quintuplets, which the older versions lack (TS 33.102, 6.8.1.2).
func tripletsDown(list *gsmmap.AuthenticationSetList) mapv2.AuthenticationSetList {
	if list == nil {
		return nil
	}
	sets := each(list.TripletList, func(t *gsmmap.AuthenticationTriplet) *mapv2.AuthenticationSet {
		return (*mapv2.AuthenticationSet)(t)
	})
	return append(sets, each(list.QuintupletList, func(q *gsmmap.AuthenticationQuintuplet) *mapv2.AuthenticationSet {
		vector := auth.Quintuplet{XRES: auth.NewRES(q.XRES)}
		copy(vector.CK[:], q.CK)
		copy(vector.IK[:], q.IK)
		triplet := vector.Triplet()
		return &mapv2.AuthenticationSet{RAND: q.RAND, SRES: triplet.SRES[:], Kc: triplet.Kc[:]}
	})...)
}

func tripletsUp(sets mapv2.AuthenticationSetList) *gsmmap.AuthenticationSetList {
	if len(sets) == 0 {
		return nil
	}
	return &gsmmap.AuthenticationSetList{TripletList: each(sets, func(s *mapv2.AuthenticationSet) *gsmmap.AuthenticationTriplet {
		return (*gsmmap.AuthenticationTriplet)(s)
	})}
}

func parametersDown(imsi gsmmap.IMSI, vectors *gsmmap.AuthenticationSetList) *mapv2.SentParameterList {
	var list mapv2.SentParameterList
	if imsi != "" {
		list = append(list, mapv2.SentParameter{IMSI: imsi})
	}
	for _, set := range tripletsDown(vectors) {
		list = append(list, mapv2.SentParameter{AuthenticationSet: &set})
	}
	if len(list) == 0 {
		return nil
	}
	return &list
}

func parametersUp(list mapv2.SentParameterList) (imsi gsmmap.IMSI, vectors *gsmmap.AuthenticationSetList) {
	if i := slices.IndexFunc(list, func(p mapv2.SentParameter) bool { return p.IMSI != "" }); i >= 0 {
		imsi = list[i].IMSI
	}
	return imsi, tripletsUp(each(list, func(p *mapv2.SentParameter) *mapv2.AuthenticationSet { return p.AuthenticationSet }))
}

func parameterRequest(id mapv2.SubscriberID, wanted ...mapv2.RequestParameter) *mapv2.SendParametersArg {
	return &mapv2.SendParametersArg{SubscriberID: id, RequestParameterList: wanted}
}

var authenticationArg = pair[gsmmap.SendAuthenticationInfoArg, gsmmap.IMSI]{
	func(_ *Dialogue, a *gsmmap.SendAuthenticationInfoArg) (*gsmmap.IMSI, error) { return &a.IMSI, nil },
	func(_ *Dialogue, imsi *gsmmap.IMSI) (*gsmmap.SendAuthenticationInfoArg, error) {
		return &gsmmap.SendAuthenticationInfoArg{IMSI: *imsi, NumberOfRequestedVectors: maxTriplets, SegmentationProhibited: true}, nil
	},
}

var authenticationRes = pair[gsmmap.SendAuthenticationInfoRes, mapv2.AuthenticationSetList]{
	func(_ *Dialogue, r *gsmmap.SendAuthenticationInfoRes) (*mapv2.AuthenticationSetList, error) {
		if sets := tripletsDown(r.AuthenticationSetList); len(sets) > 0 {
			return &sets, nil
		}
		return nil, nil
	},
	func(_ *Dialogue, sets *mapv2.AuthenticationSetList) (*gsmmap.SendAuthenticationInfoRes, error) {
		return &gsmmap.SendAuthenticationInfoRes{AuthenticationSetList: tripletsUp(*sets)}, nil
	},
}

var authenticationRequest = pair[gsmmap.SendAuthenticationInfoArg, mapv2.SendParametersArg]{
	func(_ *Dialogue, a *gsmmap.SendAuthenticationInfoArg) (*mapv2.SendParametersArg, error) {
		return parameterRequest(mapv2.SubscriberID{IMSI: a.IMSI}, mapv2.RequestParameterRequestAuthenticationSet), nil
	},
	func(d *Dialogue, a *mapv2.SendParametersArg) (*gsmmap.SendAuthenticationInfoArg, error) {
		if a.SubscriberID.IMSI == "" || !slices.Contains(a.RequestParameterList, mapv2.RequestParameterRequestAuthenticationSet) {
			return nil, errors.New("it does not ask for the authentication sets of an IMSI")
		}
		return authenticationArg.up(d, &a.SubscriberID.IMSI)
	},
}

var authenticationParameters = pair[gsmmap.SendAuthenticationInfoRes, mapv2.SentParameterList]{
	func(_ *Dialogue, r *gsmmap.SendAuthenticationInfoRes) (*mapv2.SentParameterList, error) {
		return parametersDown("", r.AuthenticationSetList), nil
	},
	func(_ *Dialogue, list *mapv2.SentParameterList) (*gsmmap.SendAuthenticationInfoRes, error) {
		_, vectors := parametersUp(*list)
		return &gsmmap.SendAuthenticationInfoRes{AuthenticationSetList: vectors}, nil
	},
}

var identificationArg = pair[gsmmap.SendIdentificationArg, gsmmap.TMSI]{
	func(_ *Dialogue, a *gsmmap.SendIdentificationArg) (*gsmmap.TMSI, error) { return &a.TMSI, nil },
	func(_ *Dialogue, tmsi *gsmmap.TMSI) (*gsmmap.SendIdentificationArg, error) {
		return &gsmmap.SendIdentificationArg{
			TMSI: *tmsi, NumberOfRequestedVectors: new(gsmmap.NumberOfRequestedVectors(maxTriplets)), SegmentationProhibited: true,
		}, nil
	},
}

var errNoIMSI = errors.New("it has no IMSI")

var identificationRes = pair[gsmmap.SendIdentificationRes, mapv2.SendIdentificationRes]{
	func(_ *Dialogue, r *gsmmap.SendIdentificationRes) (*mapv2.SendIdentificationRes, error) {
		return &mapv2.SendIdentificationRes{IMSI: r.IMSI, AuthenticationSetList: tripletsDown(r.AuthenticationSetList)}, nil
	},
	func(_ *Dialogue, r *mapv2.SendIdentificationRes) (*gsmmap.SendIdentificationRes, error) {
		return &gsmmap.SendIdentificationRes{IMSI: r.IMSI, AuthenticationSetList: tripletsUp(r.AuthenticationSetList)}, nil
	},
}

var identificationRequest = pair[gsmmap.SendIdentificationArg, mapv2.SendParametersArg]{
	func(_ *Dialogue, a *gsmmap.SendIdentificationArg) (*mapv2.SendParametersArg, error) {
		return parameterRequest(
			mapv2.SubscriberID{TMSI: a.TMSI}, mapv2.RequestParameterRequestIMSI, mapv2.RequestParameterRequestAuthenticationSet,
		), nil
	},
	func(d *Dialogue, a *mapv2.SendParametersArg) (*gsmmap.SendIdentificationArg, error) {
		if len(a.SubscriberID.TMSI) == 0 || !slices.Contains(a.RequestParameterList, mapv2.RequestParameterRequestIMSI) {
			return nil, errors.New("it does not ask for the IMSI of a TMSI")
		}
		arg, err := identificationArg.up(d, &a.SubscriberID.TMSI)
		if !slices.Contains(a.RequestParameterList, mapv2.RequestParameterRequestAuthenticationSet) {
			arg.NumberOfRequestedVectors = nil
		}
		return arg, err
	},
}

var identificationParameters = pair[gsmmap.SendIdentificationRes, mapv2.SentParameterList]{
	func(_ *Dialogue, r *gsmmap.SendIdentificationRes) (*mapv2.SentParameterList, error) {
		if r.IMSI == "" {
			return nil, errNoIMSI
		}
		return parametersDown(r.IMSI, r.AuthenticationSetList), nil
	},
	func(_ *Dialogue, list *mapv2.SentParameterList) (*gsmmap.SendIdentificationRes, error) {
		imsi, vectors := parametersUp(*list)
		if imsi == "" {
			return nil, gsmmap.ErrUnidentifiedSubscriber // an empty result is how version 1 says that it has nothing
		}
		return &gsmmap.SendIdentificationRes{IMSI: imsi, AuthenticationSetList: vectors}, nil
	},
}
