package visited

import (
	"cmp"
	"fmt"
	"slices"

	"coresim/internal/kernel/tree"
	"coresim/internal/ran"
	"coresim/internal/ran/positioning"
	"coresim/internal/service/supplementary"
	"coresim/nodes/internal/subscriberdata"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// sendLocationReport completes a subscriberLocationReport and sends it (TS 29.002, 13A.3). The estimate may be none.
func (s *Switch) sendLocationReport(gmlc topology.E164, rec *Record, arg *gsmmap.SubscriberLocationReportArg, e positioning.Estimate) (*gsmmap.SubscriberLocationReportRes, error) {
	f := e.MAP()
	arg.LocationEstimate, arg.AddLocationEstimate, arg.AgeOfLocationEstimate, arg.GERANPositioningData = f.Estimate, f.Additional, f.Age, f.Methods
	arg.LCSLocationInfo = gsmmap.LCSLocationInfo{NetworkNodeNumber: s.Number, GPRSNodeIndicator: s.Node.Type == topology.SGSN}
	if arg.IMSI = gsmmap.IMSI(rec.IMSI); rec.MSISDN != "" {
		arg.MSISDN = gsmmap.International(rec.MSISDN)
	}
	return dialogue.Call(s.MAP, s.Peer(gmlc, topology.GMLC), gsmmap.LocationSvcEnquiryContext, gsmmap.SubscriberLocationReport, arg)
}

// LocateSelf tells a phone where it is, and a client too if the phone asks (TS 23.271, 9.2).
func (s *Switch) LocateSelf(conn ran.Connection, id ran.Identity, asked ran.SelfLocation) (positioning.Estimate, error) {
	rec, err := s.admitAs(topology.ClassLocation, conn, id, gsmmap.AccessTypeSupplementaryService)
	if err != nil {
		return positioning.Estimate{}, err
	}
	return s.locateSelf(conn, rec, asked)
}

func (s *Switch) locateSelf(conn ran.Connection, rec *Record, asked ran.SelfLocation) (positioning.Estimate, error) {
	return conn.ServeSelfLocation(func() (e positioning.Estimate, err error) {
		gmlc := asked.GMLC
		if s.Settings.GMLC != nil {
			gmlc = cmp.Or(gmlc, s.Settings.GMLC.GT)
		}
		switch {
		case s.Register.Options().Unsupported.LCS, asked.Client != "" && gmlc == "":
			return e, positioning.ErrNotSupported
		case !rec.Data.mayLocateSelf(asked.Client != ""):
			return e, fmt.Errorf("%w: its self_location does not allow this", gsmmap.ErrSSSubscriptionViolation)
		}
		e, err = s.Position(rec, conn, positioning.Request{Quality: asked.Quality, Client: gsmmap.LCSClientTypeValueAddedServices}, asked.Shapes)
		if err != nil || asked.Client == "" {
			return e, err
		}
		_, err = s.sendLocationReport(gmlc, rec, &gsmmap.SubscriberLocationReportArg{LCSEvent: gsmmap.LCSEventMOLr, LCSClientID: gsmmap.LCSClientID{
			LCSClientType: gsmmap.LCSClientTypeValueAddedServices, LCSClientExternalID: &gsmmap.LCSClientExternalID{ExternalAddress: gsmmap.International(asked.Client)},
		}}, e)
		return e, err
	})
}

// mayLocateSelf lets a subscriber whose HLR says nothing of it learn its own position, but not pass it on.
func (s *Subscription) mayLocateSelf(transfer bool) bool {
	needed := gsmmap.SSCodeBasicSelfLocation
	if transfer {
		needed = gsmmap.SSCodeTransferToThirdParty
	}
	return len(s.MOLR) == 0 && !transfer || slices.ContainsFunc(s.MOLR, func(c gsmmap.MOLRClass) bool { return c.SSCode == needed && supplementary.Operative(c.SSStatus) })
}

func (r *Register) locationState(rec *Record) []*tree.Node {
	last := rec.lastEstimate(r.Loop.Now())
	data := cmp.Or(rec.Data, new(Subscription))
	return []*tree.Node{
		last.State("estimate", nil), tree.NewInt("deferred", len(rec.deferredRequests())), subscriberdata.PrivacyField(data.Privacy), tree.NewBool("lmu", data.LMU),
	}
}
