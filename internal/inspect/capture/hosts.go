package capture

// Bounds on what a Writer remembers. A peer can make up senders, so past these bounds newcomers
// share one address.
const (
	maxHosts = 254 * 254
	maxPaths = 1 << 18
)

// dataStreams is the number of SCTP streams that carry DATA, one for each ITU SLS.
const dataStreams = 16

// host numbers a node from 1, in order of appearance.
type host uint16

// overflowHost stands for every node past the bounds. Its address is 10.0.254.1.
const overflowHost host = maxHosts + 1

// appendAddress adds the host's address: 10.0.0.1 and onwards, without those that end in 0 or 255.
func (h host) appendAddress(b []byte) []byte {
	return append(b, 10, 0, byte((h-1)/254), byte((h-1)%254+1))
}

// path is one direction of an association.
type path struct {
	from, to host
	tsn      uint32 // the last one used
	sequence [1 + dataStreams]uint16
}

// tag returns the verification tag. It differs for each path because Wireshark tells associations
// apart by ports and tag alone, and would take equal TSNs for retransmissions.
func (p *path) tag() uint32 { return uint32(p.to)<<16 | uint32(p.from) }

// hosts gives addresses to nodes and keeps the paths between them.
type hosts struct {
	byName map[string]host
	paths  map[[2]host]*path
}

func (h *hosts) path(from, to string) *path {
	if h.paths == nil {
		h.paths = map[[2]host]*path{}
	}
	ends := [2]host{h.host(from), h.host(to)}
	if h.paths[ends] == nil && len(h.paths) >= maxPaths {
		ends = [2]host{overflowHost, overflowHost}
	}
	p := h.paths[ends]
	if p == nil {
		p = &path{from: ends[0], to: ends[1]}
		h.paths[ends] = p
	}
	return p
}

func (h *hosts) host(name string) host {
	known, ok := h.byName[name]
	if ok {
		return known
	}
	if len(h.byName) == maxHosts {
		return overflowHost
	}
	if h.byName == nil {
		h.byName = map[string]host{}
	}
	next := host(len(h.byName) + 1)
	h.byName[name] = next
	return next
}
