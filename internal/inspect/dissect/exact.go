package dissect

import (
	"bytes"
	"hash/crc32"

	"coresim/internal/kernel/tree"
)

const fieldAsSent = "asSent"

// asSent keeps a message whose fields do not give its octets back: spare bits are set, padding is not
// zero, an integer is longer than it need be. The checksum is that of what the fields do give, and
// so tells whether they have been edited.
type asSent struct {
	bytes    []byte
	checksum uint32
}

func (a *asSent) fields(f *form) {
	f.octets("hex", &a.bytes)
	number(f, "checksum", &a.checksum)
}

// ExactTree is Tree with whatever more Encode needs to give back the very same octets.
func (m *Message) ExactTree() *tree.Node {
	n := m.Tree()
	if b, _, err := Encode(n); err == nil && !bytes.Equal(b, m.Bytes) {
		n.Add(show(fieldAsSent, (&asSent{m.Bytes, crc32.ChecksumIEEE(b)}).fields))
	}
	return n
}

// restore returns the octets as they were sent if b says the same, and else b.
func (a *asSent) restore(b []byte) []byte {
	if a.bytes != nil && crc32.ChecksumIEEE(b) == a.checksum {
		return a.bytes
	}
	return b
}
