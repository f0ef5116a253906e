package supplementary

import (
	"cmp"
	"reflect"
	"slices"

	"coresim/stack/gsmmap"
)

// feature returns a service for one group, in full.
func (s *Subscriber) feature(code gsmmap.SSCode, group Groups) gsmmap.ExtForwFeature {
	f := s.features[key{code, group}]
	feature := gsmmap.ExtForwFeature{SSStatus: s.status(code, group), ForwardedToNumber: f.To, ForwardedToSubaddress: f.subaddress()}
	if !f.To.IsZero() {
		if feature.ForwardingOptions = options(code); code == CFNRy {
			feature.NoReplyConditionTime = new(gsmmap.ExtNoRepCondTime(cmp.Or(f.Seconds, defaultSeconds)))
		}
	}
	return feature
}

// entry returns a service for some groups, with a single feature if it is the same for them all.
func entry(code gsmmap.SSCode, groups Groups, feature func(Groups) gsmmap.ExtForwFeature) gsmmap.ExtSSInfo {
	var features gsmmap.ExtForwFeatureList
	alike := true
	for group := range groups.each() {
		f := feature(group)
		alike = alike && reflect.DeepEqual(f, feature(groups&-groups))
		f.BasicService = group.extCode()
		features = append(features, f)
	}
	if alike {
		features[0].BasicService, features = nil, features[:1]
	}
	if IsForwarding(code) {
		return gsmmap.ExtSSInfo{ForwardingInfo: &gsmmap.ExtForwInfo{SSCode: code, ForwardingFeatureList: features}}
	}
	info := &gsmmap.ExtCallBarInfo{SSCode: code}
	for _, f := range features {
		info.CallBarringFeatureList = append(info.CallBarringFeatureList, gsmmap.ExtCallBarringFeature{BasicService: f.BasicService, SSStatus: f.SSStatus})
	}
	return gsmmap.ExtSSInfo{CallBarringInfo: info}
}

// Untouched reports whether there is nothing to tell any serving node.
func (s *Settings) Untouched() bool { return len(s.features) == 0 && !s.listed }

// data returns those of some services that have ever been set, or named by the operator.
func (s *Subscriber) data(codes []gsmmap.SSCode, served Groups, feature func(gsmmap.SSCode, Groups) gsmmap.ExtForwFeature) (data Data) {
	for _, code := range codes {
		groups, known := s.Groups&served&Applicable(code), s.listed
		for group := range groups.each() {
			_, set := s.features[key{code, group}]
			known = known || set
		}
		if known && groups != 0 {
			data = append(data, entry(code, groups, func(group Groups) gsmmap.ExtForwFeature { return feature(code, group) }))
		}
	}
	return data
}

// Data returns the services in full.
func (s *Subscriber) Data() Data { return s.data(All, AllGroups, s.feature) }

// ForVLR returns what a VLR holds. Incoming barring is the HLR's affair, and of unconditional forwarding
// the VLR learns only the state (TS 23.082, 1.5; TS 23.088, 6.4 and 7.4).
func (s *Subscriber) ForVLR() Data {
	return s.data(slices.Concat(Forwarding, outgoing), AllGroups, func(code gsmmap.SSCode, group Groups) gsmmap.ExtForwFeature {
		if code == CFU {
			return gsmmap.ExtForwFeature{SSStatus: s.status(code, group)}
		}
		f := s.feature(code, group)
		if IsForwarding(code) { // whatever its state (TS 29.002, 8.8.1.3)
			f.ForwardingOptions = options(code)
		}
		return f
	})
}

// ForSGSN returns what an SGSN holds: the barring of outgoing short messages.
func (s *Subscriber) ForSGSN() Data { return s.data(outgoing, ShortMessages, s.feature) }

// Updated returns a serving node's entry for a service once more of it has come: the groups that news
// says nothing about stay as they are (TS 29.002, 8.8.1.3).
func (d Data) Updated(news gsmmap.ExtSSInfo) gsmmap.ExtSSInfo {
	if info := news.ForwardingInfo; info != nil {
		features := info.ForwardingFeatureList
		if old := d.find(info.SSCode).ForwardingInfo; old != nil {
			features = slices.Concat(old.ForwardingFeatureList, features)
		}
		features = inForce(features, func(f gsmmap.ExtForwFeature) Groups { return ofExt(f.BasicService) })
		return gsmmap.ExtSSInfo{ForwardingInfo: &gsmmap.ExtForwInfo{SSCode: info.SSCode, ForwardingFeatureList: features}}
	}
	info := news.CallBarringInfo
	features := info.CallBarringFeatureList
	if old := d.find(info.SSCode).CallBarringInfo; old != nil {
		features = slices.Concat(old.CallBarringFeatureList, features)
	}
	features = inForce(features, func(f gsmmap.ExtCallBarringFeature) Groups { return ofExt(f.BasicService) })
	return gsmmap.ExtSSInfo{CallBarringInfo: &gsmmap.ExtCallBarInfo{SSCode: info.SSCode, CallBarringFeatureList: features}}
}

// inForce drops the features that later ones overrule, which leaves at most one for each group.
func inForce[F any](features []F, groups func(F) Groups) (kept []F) {
	var covered Groups
	for _, f := range slices.Backward(features) {
		if groups(f)&^covered != 0 {
			kept, covered = append(kept, f), covered|groups(f)
		}
	}
	slices.Reverse(kept)
	return kept
}

// KnownToVLR reports whether the VLR answers questions about a service itself (TS 23.082, 2.1.5; TS 23.088, 6.1.4).
func KnownToVLR(code gsmmap.SSCode) bool {
	return slices.Contains(conditional, code) || slices.Contains(outgoing, code)
}

// Interrogate tells a subscriber, who has some groups, how a service stands. One without an entry is idle.
func (d Data) Interrogate(arg *gsmmap.SSForBSCode, subscribed Groups) (*gsmmap.InterrogateSSRes, error) {
	code := arg.SSCode
	switch members := Members(code); {
	case len(members) > 1, code&0x0f == 0, code == gsmmap.SSCodeAllNameIdentificationSS: // only single services can be asked about
		return nil, gsmmap.ErrIllegalSSOperation
	case members == nil, d.Withdrawn(code):
		return nil, gsmmap.ErrSSNotAvailable
	}
	groups, err := groupsFor(code, arg.BasicService, subscribed)
	if err != nil {
		return nil, err
	}
	res := new(gsmmap.InterrogateSSRes)
	for group := range groups.each() {
		switch f := d.feature(code, group); {
		case IsForwarding(code) && f.SSStatus.Has(gsmmap.SSStatusRegistered):
			res.ForwardingFeatureList = append(res.ForwardingFeatureList, forPhone(f, group))
		case IsBarring(code) && f.SSStatus.Has(gsmmap.SSStatusActive):
			res.BasicServiceGroupList = append(res.BasicServiceGroupList, *group.code())
		}
	}
	if res.ForwardingFeatureList == nil && res.BasicServiceGroupList == nil {
		res.SSStatus = new(gsmmap.SSStatusProvisioned)
	}
	return res, nil
}

// Withdrawn reports whether a service has an entry, and is provisioned for no group in it.
func (d Data) Withdrawn(code gsmmap.SSCode) bool {
	for group := range AllGroups.each() {
		if d.feature(code, group).SSStatus != 0 {
			return false
		}
	}
	return d.find(code) != gsmmap.ExtSSInfo{}
}

// Withdrawal returns the entry by which a serving node remembers that a service is withdrawn.
func Withdrawal(code gsmmap.SSCode) gsmmap.ExtSSInfo {
	return entry(code, Speech, func(Groups) gsmmap.ExtForwFeature { return gsmmap.ExtForwFeature{} })
}

// forPhone returns a feature as the operations of a phone carry it.
func forPhone(f gsmmap.ExtForwFeature, group Groups) gsmmap.ForwardingFeature {
	feature := gsmmap.ForwardingFeature{
		BasicService: group.code(), SSStatus: &f.SSStatus,
		ForwardedToNumber: cmp.Or(f.ForwardedToNumber, f.LongForwardedToNumber), ForwardedToSubaddress: f.ForwardedToSubaddress,
	}
	if f.NoReplyConditionTime != nil {
		feature.NoReplyConditionTime = new(gsmmap.NoReplyConditionTime(seconds(f)))
	}
	return feature
}
