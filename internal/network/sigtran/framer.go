package sigtran

import (
	"encoding/binary"
	"fmt"
	"io"

	"coresim/internal/stack/framed"
	"coresim/stack/m3ua"
)

// minRead is the least room that is worth a read.
const minRead = 2 << 10

// framer cuts a stream of octets into messages, by the length in each header.
type framer struct {
	source   io.Reader
	protocol *framed.Protocol // nil for M3UA
	rest     []byte           // read and not yet handed over; its spare capacity is the room to read into
	// padding counts the zeros that may follow a message whose length leaves them out (RFC 4666,
	// 3.1.4). No message starts with a zero, so it does not matter whether the peer sends them.
	padding int
	full    bool
}

func (f *framer) filled() bool { return f.full }

func (f *framer) read(messages [][]byte) ([][]byte, error) {
	for before := len(messages); len(messages) == before; {
		if cap(f.rest)-len(f.rest) < minRead {
			f.rest = append(make([]byte, 0, max(chunkSize, 2*len(f.rest))), f.rest...)
		}
		n, readErr := f.source.Read(f.rest[len(f.rest):cap(f.rest)])
		f.rest = f.rest[:len(f.rest)+n]
		f.full = len(f.rest) == cap(f.rest)
		var err error
		if messages, err = f.cut(messages); err != nil {
			return messages, err
		}
		if readErr != nil {
			if len(f.rest) > 0 {
				messages = append(messages, f.rest) // so that it is counted as malformed
			}
			return messages, readErr
		}
	}
	return messages, nil
}

func (f *framer) cut(messages [][]byte) (_ [][]byte, err error) {
	if f.protocol != nil {
		if messages, f.rest, err = f.protocol.Cut(messages, f.rest); err != nil {
			messages = append(messages, f.rest)
		}
		return messages, err
	}
	for {
		for ; f.padding > 0 && len(f.rest) > 0 && f.rest[0] == 0; f.padding-- {
			f.rest = f.rest[1:]
		}
		if len(f.rest) > 0 {
			f.padding = 0
		}
		if len(f.rest) < m3ua.HeaderLength {
			return messages, nil
		}
		length := lengthOf(f.rest)
		if length < m3ua.HeaderLength || length > MaxMessage {
			return append(messages, f.rest[:m3ua.HeaderLength]),
				fmt.Errorf("it sent a message length of %d, outside %d to %d; is it speaking M3UA?", length, m3ua.HeaderLength, MaxMessage)
		}
		if int(length) > len(f.rest) {
			return messages, nil
		}
		messages = append(messages, f.rest[:length:length])
		f.rest, f.padding = f.rest[length:], int(-length&3)
	}
}

// lengthOf returns the length in a message's header, whatever its version.
func lengthOf(b []byte) uint32 { return binary.BigEndian.Uint32(b[4:]) }
