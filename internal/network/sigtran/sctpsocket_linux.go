package sigtran

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"time"
	"unsafe"

	"github.com/ishidawataru/sctp"
	"golang.org/x/sys/unix"

	"coresim/stack/m3ua"
)

var errRestarted = errors.New("the peer has restarted; if nobody restarted it, see its log")

// sctpSocket is one association. SCTP keeps the bounds of messages itself.
type sctpSocket struct {
	descriptor
	from    netip.AddrPort
	streams uint16 // outbound, as negotiated
	rest    []byte // the part of a message that has come; its spare capacity is the room to read into
	tooLong bool   // reading has stopped while the association lives
	full    bool
	found   news // since the last call of news
	in      receiver
	out     sender
}

func newSCTPSocket(d descriptor, from netip.AddrPort) (socket, error) {
	var status sctp.Status
	err := d.control(func(fd int) error {
		if err := getOption(fd, sctp.SCTP_STATUS, unsafe.Pointer(&status), unsafe.Sizeof(status)); err != nil {
			return fmt.Errorf("the association with %v ended as it began: %w", from, err)
		}
		return nil
	})
	if err == nil && status.Ostreams < 2 {
		err = fmt.Errorf("%v takes only one SCTP stream, and DATA must not use stream 0; let it take two or more", from)
	}
	if err != nil {
		d.close()
		return nil, err
	}
	s := &sctpSocket{descriptor: d, from: from, streams: status.Ostreams}
	s.found.paths = s.paths()
	return s, nil
}

func (s *sctpSocket) news() (n news) {
	n, s.found = s.found, news{}
	return n
}

// watch has nothing to add to the options that every socket is opened with.
func (s *sctpSocket) watch(time.Duration) {}

func (s *sctpSocket) filled() bool { return s.full }

func (s *sctpSocket) remote() netip.AddrPort { return s.from }

func (s *sctpSocket) read(messages [][]byte) ([][]byte, error) {
	var err error
	for before := len(messages); len(messages) == before && s.found.paths == nil && err == nil; {
		parts := 0
		err = await(s.raw.Read, func(fd int) (err error) {
			parts, err = s.in.receive(fd)
			return err
		})
		s.full = parts == perCall
		for i := 0; i < parts && err == nil; i++ {
			var message []byte
			if message, err = s.assemble(s.in.part(i)); message != nil {
				messages = append(messages, message)
				s.found.check(message, s.in.controls[i].Stream, networkOrder(s.in.controls[i].PPID))
			}
		}
	}
	s.tooLong = len(s.rest) > MaxMessage
	return messages, err
}

// assemble takes what one slot has received, and returns a message if that completes one.
func (s *sctpSocket) assemble(part []byte, flags int32) ([]byte, error) {
	switch {
	case len(part) == 0:
		return nil, io.EOF
	case flags&sctp.MSG_NOTIFICATION != 0:
		if len(part) >= 2 && sctp.SCTPNotificationType(binary.NativeEndian.Uint16(part)) == sctp.SCTP_PEER_ADDR_CHANGE {
			s.found.paths = s.paths()
		}
		return nil, associationChange(part)
	case cap(s.rest)-len(s.rest) < len(part):
		s.rest = append(make([]byte, 0, chunkSize), s.rest...)
	}
	s.rest = append(s.rest, part...)
	n := len(s.rest)
	if n > MaxMessage {
		return s.rest[:m3ua.HeaderLength], fmt.Errorf("it sent a message of more than %d octets", MaxMessage)
	}
	if flags&unix.MSG_EOR == 0 {
		return nil, nil
	}
	message := s.rest[:n:n]
	s.rest = s.rest[n:]
	return message, nil
}

// associationChange reads a notification (RFC 6458, 6.1.1). A restart leaves the socket open,
// though the peer has forgotten its M3UA state (RFC 4666, 4.3.1). The end that began a shutdown
// hears of its completion in no other way. A loss shows as an error of the next call.
func associationChange(b []byte) error {
	const stateOffset = 8
	if len(b) < stateOffset+2 || sctp.SCTPNotificationType(binary.NativeEndian.Uint16(b)) != sctp.SCTP_ASSOC_CHANGE {
		return nil
	}
	switch sctp.SCTPState(binary.NativeEndian.Uint16(b[stateOffset:])) {
	case sctp.SCTP_RESTART:
		return errRestarted
	case sctp.SCTP_SHUTDOWN_COMP:
		return io.EOF
	}
	return nil
}

func (s *sctpSocket) write(b []byte, stall time.Duration) (sent int, err error) {
	for sent < len(b) && err == nil {
		_ = s.file.SetWriteDeadline(time.Now().Add(stall)) // if it fails, so does the wait
		err = await(s.raw.Write, func(fd int) error {
			n, err := s.out.send(fd, b[sent:], s.streams)
			if sent += n; n > 0 && errors.Is(err, unix.EAGAIN) {
				return nil // the peer has taken something, so its time starts afresh
			}
			return err
		})
	}
	return sent, err
}

// streamOf keeps management on stream 0, and each SLS on one of the others (RFC 4666, 1.4.7).
func streamOf(message []byte, streams uint16) uint16 {
	if kind, _, _ := m3ua.Header(message); kind != m3ua.DATA {
		return 0
	}
	m, _, _ := m3ua.ParseData(message) // our own
	return 1 + uint16(m.SLS)%(streams-1)
}

func (s *sctpSocket) discard() {
	if s.tooLong {
		_, _ = io.Copy(io.Discard, s.file)
	}
}

func (s *sctpSocket) closeWrite() {
	_ = s.control(func(fd int) error { return unix.Shutdown(fd, unix.SHUT_WR) }) // close follows in any case
}
