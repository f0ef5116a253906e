package gmlc

import (
	"cmp"
	"crypto/subtle"
	"errors"
	"fmt"
	"slices"
	"strings"

	"coresim/internal/element"
	"coresim/internal/element/overload"
	"coresim/internal/kernel/sim"
	"coresim/internal/ran/positioning"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/stack/sccp"
	"coresim/stack/sms"
	"coresim/topology"
)

// request is a client's query on its way. Once the HLR has answered it has both identities, if both exist.
type request struct {
	element.LocationQuery
	client *topology.Client
	lmsi   gsmmap.LMSI // the VLR's, if it uses one

	// Of a deferred one:
	reference *gsmmap.LCSReferenceNumber
	at        sccp.Address // the node that holds it
	restarts  int
	expiry    sim.Timer
}

// Locate authorises a client, asks the HLR where to ask, and asks there (TS 23.271, 9.1.1).
func (g *gmlc) Locate(client *topology.Client, query element.LocationQuery) (e positioning.Estimate, err error) {
	g.requests++
	r := &request{LocationQuery: query, client: client}
	if err := g.admit(r); err != nil {
		return e, err
	}
	if err := g.authorise(r); err != nil {
		return e, err
	}
	switch r.Type {
	case gsmmap.LocationEstimateTypeActivateDeferredLocation:
		return e, g.activate(r)
	case gsmmap.LocationEstimateTypeCancelDeferredLocation:
		return e, g.cancel(r)
	}
	defer func() {
		g.LogPositioning("of "+cmp.Or(string(r.MSISDN), string(r.IMSI))+" for "+client.Name, e, err)
	}()
	res, err := g.askNow(r)
	if err != nil {
		return e, err
	}
	e, err = positioning.Fields{
		Estimate: res.LocationEstimate, Additional: res.AddLocationEstimate, Age: res.AgeOfLocationEstimate, Methods: res.GERANPositioningData,
	}.Read()
	if err == nil {
		g.deliver(r.IMSI, delivery{client: client.Name, event: immediate, estimate: e})
	}
	return e, err
}

// askNow spares the emergency services the HLR, which may not even know their caller (TS 23.271, 9.1.3).
func (g *gmlc) askNow(r *request) (*gsmmap.ProvideSubscriberLocationRes, error) {
	imsi := cmp.Or(g.callerWith(r.MSISDN), g.imsiOf(r.IMSI, r.MSISDN))
	if call, calling := g.emergencies.Get(imsi); calling && r.client.Type == gsmmap.LCSClientTypeEmergencyServices {
		r.IMSI, r.at = imsi, call.msc
		res, err := g.ask(r, r.Type)
		if !isElsewhere(err) {
			return res, err
		}
		g.emergencies.Delete(imsi) // the report of its release was lost
	}
	nodes, err := g.route(r)
	if err != nil {
		return nil, err
	}
	return g.askInTurn(r, nodes)
}

// isElsewhere reports whether another node may do better than the one that gave an error.
func isElsewhere(err error) bool {
	_, answered := errors.AsType[*gsmmap.Error](err)
	return err != nil && (!answered || errors.Is(err, gsmmap.ErrAbsentSubscriber) || errors.Is(err, gsmmap.ErrUnidentifiedSubscriber))
}

// admit is the GMLC's load control, which never turns away the emergency services.
func (g *gmlc) admit(r *request) error {
	if r.client.Type == gsmmap.LCSClientTypeEmergencyServices {
		g.Scope.Sleep(g.Overload.AdmitAlways(topology.ClassLocation))
		return nil
	}
	wait, err := g.Overload.Admit(topology.ClassLocation, overload.Opening)
	if err != nil {
		return fmt.Errorf("%w: %s", gsmmap.ErrResourceLimitation, overload.Reason(err))
	}
	g.Scope.Sleep(wait)
	return nil
}

// authorise checks a request against its client's profile, and against the codeword of a subscriber of this PLMN.
func (g *gmlc) authorise(r *request) error {
	c, asked := r.client, cmp.Or(string(r.IMSI), string(r.MSISDN))
	if c.Targets != nil && !slices.ContainsFunc(c.Targets, func(prefix string) bool { return strings.HasPrefix(asked, prefix) }) {
		return g.refuse("%s is not among the targets of %s", asked, c.Name)
	}
	if r.ServiceType != nil && c.ServiceTypes != nil && !slices.Contains(c.ServiceTypes, *r.ServiceType) {
		return g.refuse("%s may not claim service type %d", c.Name, *r.ServiceType)
	}
	return g.checkCodeword(r)
}

func (g *gmlc) checkCodeword(r *request) error {
	word := g.targets(element.Identity{IMSI: r.IMSI, MSISDN: r.MSISDN}).Codeword
	if word != "" && r.client.Type == gsmmap.LCSClientTypeValueAddedServices && subtle.ConstantTimeCompare([]byte(word), []byte(r.Codeword)) != 1 {
		return g.refuse("the codeword is missing or wrong")
	}
	return nil
}

func (g *gmlc) refuse(format string, args ...any) error {
	return fmt.Errorf("%w: %s says that %s",
		positioning.Unauthorized(gsmmap.UnauthorizedLCSClientDiagnosticNoAdditionalInformation), g.Node.Name, fmt.Sprintf(format, args...))
}

// imsiOf returns the IMSI that is given, or else the one that the GMLC has for the number; nothing if it has none.
func (g *gmlc) imsiOf(imsi topology.IMSI, msisdn topology.E164) topology.IMSI {
	if imsi != "" {
		return imsi
	}
	return g.targets(element.Identity{MSISDN: msisdn}).IMSI
}

// route returns the nodes that serve the subscriber, the one to ask first in front (TS 29.002, 13A.1).
func (g *gmlc) route(r *request) ([]sccp.Address, error) {
	arg, hlr := &gsmmap.RoutingInfoForLCSArg{MLCNumber: g.Number}, g.HomeOf(r.IMSI)
	if arg.TargetMS.IMSI = gsmmap.IMSI(r.IMSI); r.IMSI == "" {
		arg.TargetMS.MSISDN, hlr = gsmmap.International(r.MSISDN), g.Peer(r.MSISDN, topology.HLR)
	}
	res, err := dialogue.Call(g.MAP, hlr, gsmmap.LocationSvcGatewayContext, gsmmap.SendRoutingInfoForLCS, arg)
	if err != nil {
		return nil, err
	}
	info, known := res.LCSLocationInfo, r.IMSI != ""
	r.IMSI, r.MSISDN = cmp.Or(r.IMSI, topology.IMSI(res.TargetMS.IMSI)), cmp.Or(r.MSISDN, g.International(res.TargetMS.MSISDN))
	if r.IMSI == "" || info.NetworkNodeNumber.Digits == "" {
		return nil, fmt.Errorf("%w: the HLR's answer lacks the IMSI or the serving node", gsmmap.ErrDataMissing)
	}
	if !known { // the HLR may have a number for the subscriber that the GMLC lacks
		if err := g.checkCodeword(r); err != nil {
			return nil, err
		}
	}
	return g.nodesIn(r, &info)
}

// noISDNNumber is what an HLR gives for a serving node that MAP cannot reach, such as an MME (TS 29.002, 13A.1.3).
const noISDNNumber = "0"

// nodesIn returns the nodes that an HLR or a serving node has named.
func (g *gmlc) nodesIn(r *request, info *gsmmap.LCSLocationInfo) (nodes []sccp.Address, err error) {
	add := func(number gsmmap.Address, role topology.NodeType) {
		if !number.IsZero() && number.Digits != noISDNNumber {
			nodes = append(nodes, g.Peer(g.International(number), role))
		}
	}
	if r.lmsi = info.LMSI; info.GPRSNodeIndicator {
		add(info.NetworkNodeNumber, topology.SGSN)
	} else {
		add(info.NetworkNodeNumber, topology.MSC)
	}
	if other := info.AdditionalNumber; other != nil {
		add(other.MSCNumber, topology.MSC)
		if add(other.SGSNNumber, topology.SGSN); r.PreferSGSN && !other.SGSNNumber.IsZero() {
			slices.Reverse(nodes)
		}
	}
	if nodes == nil {
		return nil, fmt.Errorf("%w: the subscriber is served by a node that has no number", positioning.ErrNotSupported)
	}
	return nodes, nil
}

// askInTurn goes on to the other domain if the phone is not to be had in the first. If it is in neither,
// the error is that of the first.
func (g *gmlc) askInTurn(r *request, nodes []sccp.Address) (res *gsmmap.ProvideSubscriberLocationRes, first error) {
	for _, r.at = range nodes {
		res, err := g.ask(r, r.Type)
		if !isElsewhere(err) {
			return res, err
		}
		first = cmp.Or(first, err)
	}
	return nil, first
}

// ask sends provideSubscriberLocation to the request's node (TS 29.002, 13A.2).
func (g *gmlc) ask(r *request, kind gsmmap.LocationEstimateType) (res *gsmmap.ProvideSubscriberLocationRes, err error) {
	arg := &gsmmap.ProvideSubscriberLocationArg{
		LocationType: gsmmap.LocationType{LocationEstimateType: kind}, MLCNumber: g.Number, IMSI: gsmmap.IMSI(r.IMSI),
		LCSClientID: identify(r.client), PrivacyOverride: r.client.Override,
		SupportedGADShapes: &r.Shapes, LCSServiceTypeID: r.ServiceType, LCSReferenceNumber: r.reference,
	}
	if r.at.SSN != sccp.SSNSGSN {
		arg.LMSI = r.lmsi
	}
	quality := r.Quality
	quality.Urgent = quality.Urgent || r.client.Type == gsmmap.LCSClientTypeEmergencyServices
	arg.LCSQoS, arg.LCSPriority = quality.MAP()
	if r.reference != nil {
		arg.LocationType.DeferredLocationEventType = new(gsmmap.DeferredLocationEventTypeMSAvailable)
	}
	if r.Codeword != "" {
		if arg.LCSCodeword, err = positioning.Codeword(r.Codeword); err != nil {
			return nil, fmt.Errorf("%w: %w", gsmmap.ErrUnexpectedDataValue, err)
		}
	}
	return dialogue.Call(g.MAP, r.at, gsmmap.LocationSvcEnquiryContext, gsmmap.ProvideSubscriberLocation, arg)
}

// identify returns a client as serving nodes know it.
func identify(c *topology.Client) *gsmmap.LCSClientID {
	const maxNameOctets = 63
	id := &gsmmap.LCSClientID{LCSClientType: c.Type}
	if c.Number != "" {
		id.LCSClientExternalID = &gsmmap.LCSClientExternalID{ExternalAddress: gsmmap.International(c.Number)}
	}
	switch c.Type {
	case gsmmap.LCSClientTypePLMNOperatorServices:
		id.LCSClientInternalID = &c.Class
	case gsmmap.LCSClientTypeValueAddedServices:
		// A subscriber who calls the client dials that same number.
		id.LCSClientDialedByMS = gsmmap.International(c.Number)
		if coding, name, err := sms.EncodeUSSD(c.Name); err == nil && len(name) <= maxNameOctets {
			id.LCSClientName = &gsmmap.LCSClientName{DataCodingScheme: gsmmap.USSDDataCodingScheme(coding), NameString: name}
		}
	}
	return id
}
