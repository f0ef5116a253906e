package sccp

import "slices"

// subsystems says who has each subsystem number. A node has so few that a list beats a map.
type subsystems[U any] []binding[U]

type binding[U any] struct {
	ssn  SSN
	user U
}

// set gives a number to a user, or to nobody if that is nil.
func (s *subsystems[U]) set(ssn SSN, user U) {
	*s = slices.DeleteFunc(*s, func(b binding[U]) bool { return b.ssn == ssn })
	if any(user) != nil {
		*s = append(*s, binding[U]{ssn, user})
	}
}

func (s subsystems[U]) get(ssn SSN) (nobody U) {
	for i := range s {
		if s[i].ssn == ssn {
			return s[i].user
		}
	}
	return nobody
}

// meantBy returns whom an address means. A title without a subsystem number leaves that to the
// last translation, which has an answer only at a node with a single user. An MSC's BSSAP-LE, which is
// bound after its MAP, does not count: an SMLC always names it.
func (s subsystems[U]) meantBy(called *Address) U {
	if called.SSN == 0 && !called.RouteOnSSN && (len(s) == 1 || len(s) == 2 && s[1].ssn == SSNMSCLE) {
		return s[0].user
	}
	return s.get(called.SSN)
}
