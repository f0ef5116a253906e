package sigtran

import (
	"errors"
	"slices"
)

var errCut = errors.New("the link is cut")

// Cut ends the link's connections without a word, and keeps new ones from being made; or lets them be again.
func (l *Link) Cut(cut bool) {
	if l.cut = cut; cut {
		for _, c := range slices.Clone(l.conns) {
			c.abort(errCut.Error())
		}
	} else if l.redial.Running() {
		l.backoff = 0
		l.dialLater()
	}
}
