package sccp

// digitCache remembers recent titles, because a node hears from the same few all day. A title
// replaces the one in its slot, so the cache never grows.
type digitCache [1 << digitCacheBits]struct {
	key  digitKey
	text string
}

const digitCacheBits = 7

// digitKey is up to eight octets of digits, which is all that a mobile network's titles have.
type digitKey struct {
	octets uint64
	count  uint8
	odd    bool
}

// text returns the digits as a string. The cache may be nil.
func (c *digitCache) text(p packedDigits) string {
	if c == nil || len(p.octets) > 8 {
		return p.String()
	}
	key := digitKey{count: uint8(len(p.octets)), odd: p.odd}
	for _, o := range p.octets {
		key.octets = key.octets<<8 | uint64(o)
	}
	const golden = 0x9e3779b97f4a7c15 // spreads numbers that differ in one digit
	entry := &c[key.octets*golden>>(64-digitCacheBits)]
	if entry.key != key {
		entry.key, entry.text = key, p.String()
	}
	return entry.text
}
