package supplementary

import (
	"cmp"

	"coresim/internal/kernel/tree"
	"coresim/stack/gsmmap"
)

// State returns the fields "forwarding" and "call_barring", for a subscriber that has some groups. What
// is idle is null.
func (d Data) State(subscribed Groups) []*tree.Node {
	return []*tree.Node{d.kindState("forwarding", Forwarding, subscribed), d.kindState("call_barring", Barring, subscribed)}
}

func (d Data) kindState(name string, codes []gsmmap.SSCode, subscribed Groups) *tree.Node {
	kind, idle := tree.NewMap(name), true
	for _, code := range codes {
		service := d.serviceState(code, subscribed&Applicable(code))
		idle = idle && service.Kind == tree.Null
		kind.Add(service)
	}
	if idle {
		return tree.NewNull(name)
	}
	return kind
}

func (d Data) serviceState(code gsmmap.SSCode, groups Groups) *tree.Node {
	if d.Withdrawn(code) {
		return tree.NewString(code.String(), "withdrawn")
	}
	service := tree.NewMap(code.String())
	for group := range groups.each() {
		switch f := d.feature(code, group); {
		case f.SSStatus&(gsmmap.SSStatusActive|gsmmap.SSStatusRegistered) == 0:
		case IsBarring(code):
			service.Add(tree.NewString(group.String(), stateWord(f.SSStatus)))
		default:
			feature := tree.NewMap(group.String(), tree.NewString("state", stateWord(f.SSStatus)),
				tree.NewStringOrNull("to", cmp.Or(f.ForwardedToNumber, f.LongForwardedToNumber).Digits))
			if code == CFNRy {
				feature.Add(tree.NewInt("seconds", seconds(f)))
			}
			service.Add(feature)
		}
	}
	if len(service.Children) == 0 {
		return tree.NewNull(code.String())
	}
	return service
}

func stateWord(status gsmmap.SSStatus) string {
	switch {
	case Operative(status):
		return "active"
	case status.Has(gsmmap.SSStatusActive):
		return "quiescent"
	case status.Has(gsmmap.SSStatusRegistered):
		return "registered"
	}
	return "not active"
}

// State returns the services in full, and who controls barring. It leaves out the password.
func (s *Subscriber) State() []*tree.Node {
	control := "subscriber"
	if s.ByProvider || s.wrongPasswords > maxWrongPasswords {
		control = "provider"
	}
	return append(s.Data().State(s.Groups), tree.NewString("barring_control", control), tree.NewInt("wrong_passwords", s.wrongPasswords))
}
