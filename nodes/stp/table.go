package stp

import (
	"cmp"
	"strings"

	"coresim/stack/sccp"
)

// table holds the routes of one numbering plan as a tree of digits, so a look-up takes one step a
// digit however many routes there are. A range is cut into at most two spans for each of its digits.
type table struct {
	root     branch
	defaults []*Route
}

// branch is where the titles with some first digits arrive.
type branch struct {
	next  *[16]*branch
	spans []span // oldest first
}

// span gives a route the titles of a branch whose next digit is from low to high.
type span struct {
	low, high byte
	route     *Route
}

func digitIndex(digit byte) byte {
	if digit > '9' {
		return digit - 'a' + 10
	}
	return digit - '0'
}

func (t *table) add(r *Route) {
	switch {
	case r.isRange():
		t.addRange(r, "", r.First, r.Last)
	case r.Prefix == "":
		t.defaults = append(t.defaults, r)
	default:
		t.addPrefix(r, r.Prefix)
	}
}

// addRange adds the numbers from stem+first to stem+last.
func (t *table) addRange(r *Route, stem, first, last string) {
	if stem != "" && consistsOf(first, "0") && consistsOf(last, "9") {
		t.addPrefix(r, stem)
		return
	}
	low, high, rest := first[0], last[0], len(first)-1
	if low == high {
		t.addRange(r, stem+first[:1], first[1:], last[1:])
		return
	}
	if !consistsOf(first[1:], "0") {
		t.addRange(r, stem+first[:1], first[1:], strings.Repeat("9", rest))
		low++
	}
	if !consistsOf(last[1:], "9") {
		t.addRange(r, stem+last[:1], strings.Repeat("0", rest), last[1:])
		high--
	}
	if low <= high {
		t.addSpan(stem, span{low, high, r})
	}
}

func (t *table) addPrefix(r *Route, prefix string) {
	end := len(prefix) - 1
	t.addSpan(prefix[:end], span{prefix[end], prefix[end], r})
}

func (t *table) addSpan(stem string, s span) {
	b := &t.root
	for i := range len(stem) {
		if b.next == nil {
			b.next = new([16]*branch)
		}
		next := &b.next[digitIndex(stem[i])]
		if *next == nil {
			*next = new(branch)
		}
		b = *next
	}
	b.spans = append(b.spans, s)
}

// find returns the route for a title, or nil.
func (t *table) find(digits []byte, ssn sccp.SSN) *Route {
	var best *Route
	for _, r := range t.defaults {
		best = better(best, r, digits, ssn)
	}
	b := &t.root
	for _, digit := range digits {
		if b.spans != nil {
			best = cmp.Or(b.route(digit, digits, ssn), best)
		}
		if b.next == nil {
			break
		}
		if b = b.next[digitIndex(digit)]; b == nil {
			break
		}
	}
	return best
}

// route returns the best route that a branch has for a title's next digit, or nil.
func (b *branch) route(digit byte, digits []byte, ssn sccp.SSN) (best *Route) {
	for _, s := range b.spans {
		if s.low <= digit && digit <= s.high {
			best = better(best, s.route, digits, ssn)
		}
	}
	return best
}

// better chooses between the best route so far, which may be nil, and one added later.
func better(best, later *Route, digits []byte, ssn sccp.SSN) *Route {
	if !later.covers(digits, ssn) || best != nil && best.outranks(later) {
		return best
	}
	return later
}
