package supplementary

import (
	"cmp"
	"slices"
	"strings"

	"coresim/stack/gsmmap"
)

// Target is what a request is about: services that the subscriber has, for groups that it has.
type Target struct {
	code   gsmmap.SSCode // as it was asked for
	codes  []gsmmap.SSCode
	groups Groups
}

// groupsFor returns those of a subscriber's groups that a request names, and that its service applies to
// (TS 23.011, 2.2).
func groupsFor(code gsmmap.SSCode, basic *gsmmap.BasicServiceCode, subscribed Groups) (Groups, error) {
	named := Of(basic) & subscribed
	switch {
	case named&Applicable(code) != 0:
		return named & Applicable(code), nil
	case named != 0: // "not provisioned" is only for a subscriber that has none of them (TS 29.002, 11.1.3)
		return 0, gsmmap.ErrIllegalSSOperation
	case basic != nil && basic.BearerService != nil:
		return 0, gsmmap.ErrBearerServiceNotProvisioned
	}
	return 0, gsmmap.ErrTeleserviceNotProvisioned
}

// Target checks a request to change a service. legal says whether its operation applies to that service.
func (s *Subscriber) Target(code gsmmap.SSCode, basic *gsmmap.BasicServiceCode, legal bool) (t Target, err error) {
	if !legal {
		return t, gsmmap.ErrIllegalSSOperation
	}
	if t.groups, err = groupsFor(code, basic, s.Groups); err != nil {
		return t, err
	}
	t.code, t.codes = code, slices.DeleteFunc(slices.Clone(Members(code)), func(c gsmmap.SSCode) bool { return !s.Provisioned(c) })
	if len(t.codes) == 0 {
		return t, gsmmap.ErrSSErrorStatus.With(new(gsmmap.SSStatus(0)))
	}
	return t, nil
}

// narrowed leaves out the groups for which a service fails a check. A request is refused only if that leaves
// none (TS 24.080, 4.3.2.8).
func (t Target) narrowed(check func(code gsmmap.SSCode, group Groups) error) (_ Target, err error) {
	for group := range t.groups.each() {
		for _, code := range t.codes {
			if conflict := check(code, group); conflict != nil {
				t.groups, err = t.groups&^group, cmp.Or(err, conflict)
			}
		}
	}
	if t.groups != 0 {
		return t, nil
	}
	return t, err
}

// Register stores a number to forward to, and activates the forwarding (TS 23.082, 1.1.1).
func (s *Subscriber) Register(t Target, arg *gsmmap.RegisterSSArg) (*gsmmap.SSInfo, error) {
	if arg.ForwardedToNumber.Digits == "" {
		return nil, gsmmap.ErrDataMissing
	}
	to, valid := s.international(arg.ForwardedToNumber)
	seconds := 0
	if arg.NoReplyConditionTime != nil && slices.Contains(t.codes, CFNRy) {
		seconds = int(*arg.NoReplyConditionTime)
		valid = valid && ValidSeconds(seconds)
	}
	if !valid || len(arg.ForwardedToSubaddress) > maxSubaddress {
		return nil, gsmmap.ErrUnexpectedDataValue
	}
	if s.operatorBarsRegistration(to.Digits) {
		return nil, ErrBarredByOperator
	}
	t, err := t.narrowed(func(code gsmmap.SSCode, group Groups) error { return s.checkForwarding(code, group, to) })
	if err != nil {
		return nil, err
	}
	for _, code := range t.codes {
		s.update(code, t.groups, func(f *Feature) {
			f.Active, f.To, f.Subaddress = true, to, string(arg.ForwardedToSubaddress)
			if code == CFNRy {
				f.Seconds = cmp.Or(seconds, f.Seconds)
			}
		})
	}
	return s.info(t), nil
}

const maxSubaddress = 21 // octets

// ValidSeconds reports whether a call may ring for so long before it is forwarded (TS 22.082, 3.3.3).
func ValidSeconds(n int) bool { return n >= MinSeconds && n <= MaxSeconds && n%MinSeconds == 0 }

// international returns a number to forward to in the form in which it is stored (TS 23.082, 0.3). One of
// unknown nature is international unless it starts with a single 0.
func (s *Subscriber) international(a gsmmap.Address) (to gsmmap.Address, valid bool) {
	digits, unknown := a.Digits, a.Nature == gsmmap.NatureUnknown
	switch {
	case a.Plan != gsmmap.PlanISDN && a.Plan != gsmmap.PlanUnknown && a.Plan != gsmmap.PlanNational:
		return to, false
	case a.Nature == gsmmap.NatureNational:
		digits = s.Home + digits
	case unknown && strings.HasPrefix(digits, "00"):
		digits = digits[2:]
	case unknown && digits[0] == '0':
		digits = s.Home + digits[1:]
	case !unknown && a.Nature != gsmmap.NatureInternational:
		return to, false
	}
	const shortest, longest = 4, 15 // which leaves out emergency and other short codes
	return gsmmap.International(digits), len(digits) >= shortest && len(digits) <= longest && digits[0] != '0' && isDigits(digits)
}

func isDigits(text string) bool { return strings.Trim(text, "0123456789") == "" }

// operatorBarsRegistration applies the operator's barring of forwarded-to numbers (TS 23.015, 2.7).
func (s *Subscriber) operatorBarsRegistration(number string) bool {
	d := s.destination(number)
	has := func(kind gsmmap.ODBGeneralData) bool { return s.Operator&kind != 0 }
	return has(gsmmap.ODBGeneralDataRegistrationAllCFBarred) ||
		has(gsmmap.ODBGeneralDataRegistrationInternationalCFBarred) && d.international ||
		has(gsmmap.ODBGeneralDataRegistrationCFNotToHPLMNBarred) && d.international && d.foreign ||
		has(gsmmap.ODBGeneralDataRegistrationInterzonalCFBarred) && d.interzonal ||
		has(gsmmap.ODBGeneralDataRegistrationInterzonalCFNotToHPLMNBarred) && d.interzonal && d.foreign
}

// checkForwarding returns the error for forwarding that some barring rules out.
func (s *Subscriber) checkForwarding(code gsmmap.SSCode, group Groups, to gsmmap.Address) error {
	if s.operatorStops(code, group, to) {
		return ErrBarredByOperator
	}
	if barring := s.obstacle(code, group, to); barring != 0 {
		return s.incompatible(barring, group)
	}
	return nil
}

func (s *Subscriber) incompatible(with gsmmap.SSCode, group Groups) error {
	return gsmmap.ErrSSIncompatibility.With(&gsmmap.SSIncompatibilityCause{SSCode: &with, BasicService: group.code(), SSStatus: new(s.status(with, group))})
}

// Erase forgets where calls are forwarded (TS 23.082, 1.1.2).
func (s *Subscriber) Erase(t Target) (*gsmmap.SSInfo, error) {
	for _, code := range t.codes {
		s.Set(code, t.groups, Feature{})
	}
	return s.info(t), nil
}

// Activate switches a barring programme on, or forwarding wherever a number is registered (TS 23.088, 6.1.2;
// TS 23.082, 1.1.3).
func (s *Subscriber) Activate(t Target) (*gsmmap.SSInfo, error) {
	if IsBarring(t.code) {
		return s.bar(t)
	}
	registered := Target{code: t.code}
	for _, code := range t.codes {
		for group := range t.groups.each() {
			if !s.features[key{code, group}].To.IsZero() {
				registered.codes, registered.groups = append(registered.codes, code), registered.groups|group
			}
		}
	}
	if registered.groups == 0 {
		return nil, gsmmap.ErrSSErrorStatus.With(new(gsmmap.SSStatusProvisioned))
	}
	t, err := registered.narrowed(func(code gsmmap.SSCode, group Groups) error {
		if to := s.features[key{code, group}].To; !to.IsZero() {
			return s.checkForwarding(code, group, to)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, code := range t.codes {
		s.update(code, t.groups, func(f *Feature) { f.Active = !f.To.IsZero() })
	}
	return s.info(t), nil
}

func (s *Subscriber) bar(t Target) (*gsmmap.SSInfo, error) {
	t, err := t.narrowed(func(barring gsmmap.SSCode, group Groups) error {
		for _, code := range Forwarding {
			if f := s.features[key{code, group}]; f.Active && s.excludes(barring, code, f.To) {
				return s.incompatible(code, group)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	s.Set(t.code, t.groups, Feature{Active: true})
	return s.info(t), nil
}

// Deactivate switches services off. Numbers to forward to stay registered.
func (s *Subscriber) Deactivate(t Target) (*gsmmap.SSInfo, error) {
	for _, code := range t.codes {
		s.update(code, t.groups, func(f *Feature) { f.Active = false })
	}
	return s.info(t), nil
}

// info returns the result of a change. For a group of services, the first speaks for all.
func (s *Subscriber) info(t Target) *gsmmap.SSInfo {
	if IsBarring(t.code) {
		info := &gsmmap.CallBarringInfo{SSCode: &t.code}
		for group := range t.groups.each() {
			feature := gsmmap.CallBarringFeature{BasicService: group.code(), SSStatus: new(s.status(t.codes[0], group))}
			info.CallBarringFeatureList = append(info.CallBarringFeatureList, feature)
		}
		return &gsmmap.SSInfo{CallBarringInfo: info}
	}
	info := &gsmmap.ForwardingInfo{SSCode: &t.code}
	for group := range t.groups.each() {
		info.ForwardingFeatureList = append(info.ForwardingFeatureList, forPhone(s.feature(t.codes[0], group), group))
	}
	return &gsmmap.SSInfo{ForwardingInfo: info}
}
