package visited

import (
	"coresim/internal/element"
	"coresim/internal/ran"
	"coresim/internal/stack/auth"
	"coresim/stack/dialogue"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// Proxy works on subscriber data as a Register does, for a node that speaks MAP on behalf of registers elsewhere
// and keeps its own records. It knows no cells, and supports no feature beyond the basic and supplementary services.
// It changes no Subscription, so records may share what it returns.
type Proxy struct{ r *Register }

// NewProxy returns that of a node in one domain.
func NewProxy(base *element.Base, domain ran.Domain) Proxy {
	lacks := topology.Features{CAMEL: true, RegionalSubscription: true, SoLSA: true, IST: true, LCS: true}
	settings := &topology.Node{Register: &topology.RegisterOptions{Unsupported: lacks}}
	return Proxy{&Register{Base: &element.Base{Node: base.Node, Plan: base.Plan, Settings: settings}, Domain: domain}}
}

// Insert returns a subscriber's data after an insertSubscriberData, and the answer to that.
func (p Proxy) Insert(d *dialogue.Dialogue, imsi topology.IMSI, data *Subscription, arg *gsmmap.InsertSubscriberDataArg) (*Subscription, *gsmmap.InsertSubscriberDataRes, error) {
	in := insertion{r: p.r, rec: &Record{IMSI: imsi}, complete: true, data: *data}
	res, err := in.insert(d, arg)
	return p.r.share(&in.data), res, err
}

// Delete returns the data after a deleteSubscriberData, and the answer to that.
func (p Proxy) Delete(data *Subscription, arg *gsmmap.DeleteSubscriberDataArg) (*Subscription, *gsmmap.DeleteSubscriberDataRes) {
	return p.r.deleted(*data, arg)
}

// CheckService returns an error if the HLR has ruled out the whole area.
func (Proxy) CheckService(data *Subscription) error {
	if data.roamingRestricted {
		return errFeature
	}
	return nil
}

// CheckSender returns an error unless a subscriber may send a short message to a centre.
func (p Proxy) CheckSender(who element.Identity, data *Subscription, centre topology.E164) error {
	return p.r.checkSubscribedSender(&Record{IMSI: who.IMSI, MSISDN: who.MSISDN, Data: data}, centre)
}

// Interrogate answers an interrogateSS that an HLR leaves to the VLR.
func (Proxy) Interrogate(data *Subscription, arg *gsmmap.SSForBSCode) (gsmmap.Value, error) {
	return data.interrogate(arg)
}

// Cause returns the reject cause for an error.
func (p Proxy) Cause(err error) ran.Cause { return causeOf(p.r.Domain, err) }

// Expected returns what a register elsewhere needs to check a phone's answer: the triplet, and of a quintuplet the XRES.
func (v *Vector) Expected() (_ auth.Triplet, xres []byte) {
	if v.umts {
		xres = v.expected.Octets()
	}
	return v.triplet(), xres
}
