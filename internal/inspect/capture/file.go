package capture

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

// Bounds on a file's own lengths.
const (
	maxFrame          = 1 << 20
	maxInterfaceBytes = 1 << 20 // of all the interface descriptions in a pcapng section
)

// MagicLen is the number of a file's first octets that IsCapture looks at.
const MagicLen = 4

const (
	magicGzip   = "\x1f\x8b\x08"
	magicPcapng = "\x0a\x0d\x0d\x0a"
)

// Classic pcap in microseconds and in nanoseconds, each in both byte orders.
var magicsPcap = []string{"\xd4\xc3\xb2\xa1", "\xa1\xb2\xc3\xd4", "\x4d\x3c\xb2\xa1", "\xa1\xb2\x3c\x4d"}

// IsCapture reports whether a file that starts with these octets is one for NewReader.
func IsCapture(start []byte) bool {
	magic := string(start[:min(len(start), MagicLen)])
	return magic == magicPcapng || slices.Contains(magicsPcap, magic) || bytes.HasPrefix(start, []byte(magicGzip))
}

type frame struct {
	link layers.LinkType
	time time.Time
	data []byte // valid until the next frame is read

	snapped bool // data is only its start
}

// frameSource returns a file's next frame, io.EOF at its end, or io.ErrUnexpectedEOF if it is cut.
type frameSource func() (frame, error)

func openFormat(in *bufio.Reader, mayUnzip bool) (frameSource, error) {
	magic, err := in.Peek(MagicLen)
	switch {
	case err != nil:
		return nil, err
	case string(magic) == magicPcapng:
		return openPcapng(in)
	case slices.Contains(magicsPcap, string(magic)):
		return openPcap(in)
	case mayUnzip && bytes.HasPrefix(magic, []byte(magicGzip)):
		unzipped, err := gzip.NewReader(in)
		if err != nil {
			return nil, err
		}
		return openFormat(bufio.NewReader(unzipped), false)
	}
	return nil, fmt.Errorf("not a pcap or pcapng file: it starts with %x", magic)
}

func openPcap(in *bufio.Reader) (frameSource, error) {
	file, err := pcapgo.NewReader(in)
	if err != nil {
		return nil, fmt.Errorf("the pcap header: %w", err)
	}
	// The header's own snap length would let the file choose how much memory a frame takes.
	file.SetSnaplen(maxFrame)
	return func() (frame, error) {
		data, info, err := file.ZeroCopyReadPacketData()
		if info.CaptureLength > info.Length && info.CaptureLength <= maxFrame {
			// Trace converters get the original length wrong. pcapgo stops before the data of such a frame.
			data = make([]byte, info.CaptureLength)
			_, err = io.ReadFull(in, data)
		}
		if errors.Is(err, io.EOF) && info.CaptureLength > 0 {
			err = io.ErrUnexpectedEOF
		}
		return frame{file.LinkType(), info.Timestamp, data, len(data) < info.Length}, err
	}, nil
}

func openPcapng(in *bufio.Reader) (frameSource, error) {
	blocks := &blockFilter{in: in}
	file, err := pcapgo.NewNgReader(blocks, pcapgo.NgReaderOptions{WantMixedLinkType: true})
	if err != nil {
		return nil, fmt.Errorf("the pcapng header: %w", cmp.Or(blocks.err, err))
	}
	return func() (frame, error) {
		blocks.gavePacket = false
		data, info, err := file.ZeroCopyReadPacketData()
		if err != nil {
			return frame{}, cmp.Or(blocks.err, err)
		}
		link, _ := info.AncillaryData[0].(layers.LinkType)
		return frame{link, info.Timestamp, data, len(data) < info.Length}, nil
	}, nil
}

// The pcapng block types that frames depend on.
const (
	blockSection        = 0x0a0d0d0a
	blockInterface      = 1
	blockPacket         = 2
	blockSimplePacket   = 3
	blockEnhancedPacket = 6
)

// blockFilter stands between a pcapng file and pcapgo, which keeps every name record and trusts
// the lengths inside a block. It passes only the blocks that frames depend on, within bounds, and
// one packet at a time.
type blockFilter struct {
	in             *bufio.Reader
	order          binary.ByteOrder
	left           int // of the block being passed
	interfaceBytes int
	gavePacket     bool
	err            error // kept because pcapgo takes a file cut between its reads for a whole one
}

func (f *blockFilter) Read(p []byte) (n int, err error) {
	if f.err == nil {
		n, f.err = f.read(p)
	}
	return n, f.err
}

func (f *blockFilter) read(p []byte) (int, error) {
	for f.left == 0 {
		if f.gavePacket {
			return 0, errors.New("a length points past the end of its block")
		}
		if err := f.nextBlock(); err != nil {
			return 0, err
		}
	}
	n, err := f.in.Read(p[:min(len(p), f.left)])
	f.left -= n
	return n, unexpected(err)
}

func (f *blockFilter) nextBlock() error {
	const minBlock = 12
	head, err := f.in.Peek(minBlock)
	if len(head) == 0 {
		return err
	} else if err != nil {
		return unexpected(err)
	}
	if string(head[:4]) == magicPcapng {
		f.order, f.interfaceBytes = binary.LittleEndian, 0
		if head[8] == 0x1a {
			f.order = binary.BigEndian
		}
	}
	length := int64(f.order.Uint32(head[4:]))
	if length < minBlock {
		return fmt.Errorf("a block claims to have %d octets", length)
	}
	switch f.order.Uint32(head) {
	case blockSection:
	case blockInterface:
		if f.interfaceBytes += int(min(length, maxFrame)); f.interfaceBytes > maxInterfaceBytes {
			return fmt.Errorf("its interface descriptions take more than %d octets", maxInterfaceBytes)
		}
	case blockPacket, blockSimplePacket, blockEnhancedPacket:
		f.gavePacket = true
	default:
		_, err := io.CopyN(io.Discard, f.in, length)
		return unexpected(err)
	}
	if length > maxFrame {
		return fmt.Errorf("a block claims to have %d octets; the limit is %d", length, maxFrame)
	}
	f.left = int(length)
	return nil
}

func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
