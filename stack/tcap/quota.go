package tcap

// Quota bounds the transactions that one source has begun, in any number of layers, so that it cannot
// fill their tables against everybody else.
type Quota struct {
	Max     int
	Within  *Quota // a wider one that is charged too; may be nil
	Refused uint64 // Begins that did not fit
	open    int
}

// Charge has each Begin that arrives count against the quota that source then returns, if any.
func (l *Layer) Charge(source func() *Quota) { l.source = source }

func (l *Layer) quota() *Quota {
	if l.source == nil {
		return nil
	}
	return l.source()
}

// refuses reports whether another transaction is too many, and counts it if so.
func (q *Quota) refuses() bool {
	full := false
	for r := q; r != nil; r = r.Within {
		if full = full || r.open >= r.Max; full {
			r.Refused++
		}
	}
	return full
}

func (q *Quota) add(n int) {
	for ; q != nil; q = q.Within {
		q.open += n
	}
}
