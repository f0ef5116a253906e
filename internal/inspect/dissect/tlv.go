package dissect

import (
	"encoding/binary"
	"fmt"
	"math"
)

const tlvHeaderLen = 4

// parameterTLV is a parameter of one of SIGTRAN's adaptation layers.
type parameterTLV struct {
	tag   uint16
	value []byte
	at    int // of the value, in its message
}

func padded(n int) int { return (n + 3) &^ 3 }

// readTLVs returns the parameters in b, which lies at an offset in its message, as far as they are sound.
func readTLVs(b []byte, offset int) (list []parameterTLV, fault *Error) {
	for at := 0; at < len(b); {
		left, length := len(b)-at, 0
		if left >= tlvHeaderLen {
			length = int(binary.BigEndian.Uint16(b[at+2:]))
		}
		if length < tlvHeaderLen || length > left {
			return list, &Error{Field: "parameter", Offset: offset + at, Reason: fmt.Sprintf("its length is %d, and %d octets are left", length, left)}
		}
		list = append(list, parameterTLV{binary.BigEndian.Uint16(b[at:]), b[at+tlvHeaderLen : at+length], offset + at + tlvHeaderLen})
		at += padded(length)
	}
	return list, nil
}

func (p parameterTLV) append(b []byte) ([]byte, error) {
	length := tlvHeaderLen + len(p.value)
	if length > math.MaxUint16 {
		return b, fmt.Errorf("%d octets are too many for a parameter", len(p.value))
	}
	b = binary.BigEndian.AppendUint16(binary.BigEndian.AppendUint16(b, p.tag), uint16(length))
	return append(append(b, p.value...), make([]byte, -length&3)...), nil
}
