package sigtran

import (
	"encoding/binary"
	"unsafe"

	"github.com/ishidawataru/sctp"
	"golang.org/x/sys/unix"

	"coresim/stack/m3ua"
)

const (
	// perCall is how many messages one system call moves.
	perCall = 64
	// slotSize holds any narrowband message. A longer one is received in several slots.
	slotSize = 512
)

// multiHeader is the kernel's struct mmsghdr.
type multiHeader struct {
	unix.Msghdr
	length uint32
}

// vector is the argument of recvmmsg or sendmmsg.
type vector struct {
	headers  [perCall]multiHeader
	buffers  [perCall]unix.Iovec
	controls [perCall]struct {
		unix.Cmsghdr
		sctp.SndRcvInfo
	}
}

func (v *vector) set(i int, b []byte) {
	v.buffers[i].Base = &b[0]
	v.buffers[i].SetLen(len(b))
	v.headers[i].Iov = &v.buffers[i]
	v.headers[i].SetIovlen(1)
	v.headers[i].Control = (*byte)(unsafe.Pointer(&v.controls[i]))
	v.headers[i].SetControllen(int(unsafe.Sizeof(v.controls[i])))
}

// call passes the messages from first to before end, and returns how many of them were moved.
func (v *vector) call(trap uintptr, fd, first, end, flags int) (int, error) {
	n, _, errno := unix.Syscall6(trap, uintptr(fd), uintptr(unsafe.Pointer(&v.headers[first])), uintptr(end-first), uintptr(flags), 0, 0)
	if errno != 0 {
		return 0, errno
	}
	return int(n), nil
}

// receiver reads many messages, or parts of them, at once.
type receiver struct {
	vector
	slots [perCall][slotSize]byte
}

func (r *receiver) receive(fd int) (int, error) {
	for i := range r.slots {
		r.set(i, r.slots[i][:])
	}
	return r.call(unix.SYS_RECVMMSG, fd, 0, perCall, 0)
}

func (r *receiver) part(i int) (b []byte, flags int32) {
	return r.slots[i][:r.headers[i].length], r.headers[i].Flags
}

// networkOrder converts a payload protocol identifier either way. The kernel passes it on as it is (RFC 6458, 5.3.2).
func networkOrder(id uint32) uint32 {
	var b [4]byte
	binary.BigEndian.PutUint32(b[:], id)
	return binary.NativeEndian.Uint32(b[:])
}

// sender writes many messages at once, each on its stream.
type sender struct{ vector }

// send sends whole messages from the start of b, and returns their size.
func (s *sender) send(fd int, b []byte, streams uint16) (octets int, err error) {
	count := 0
	for rest := b; len(rest) > 0 && count < perCall; count++ {
		message := rest[:lengthOf(rest)]
		rest = rest[len(message):]
		s.set(count, message)
		c := &s.controls[count]
		c.Level, c.Type = sctp.SOL_SCTP, sctp.SCTP_CMSG_SNDRCV
		c.SetLen(unix.CmsgLen(int(unsafe.Sizeof(c.SndRcvInfo))))
		c.Stream, c.PPID = streamOf(message, streams), networkOrder(m3ua.PayloadID)
	}
	// All but the last say that more follows, so that they share packets.
	sent := 0
	if count > 1 {
		sent, err = s.call(unix.SYS_SENDMMSG, fd, 0, count-1, unix.MSG_MORE|unix.MSG_NOSIGNAL)
	}
	if sent == count-1 {
		if _, err = s.call(unix.SYS_SENDMMSG, fd, sent, count, unix.MSG_NOSIGNAL); err == nil {
			sent++
		}
	}
	for i := range sent {
		octets += int(s.buffers[i].Len)
	}
	clear(s.buffers[:count])
	return octets, err
}
