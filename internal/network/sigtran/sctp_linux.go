package sigtran

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"slices"
	"syscall"

	"github.com/ishidawataru/sctp"
	"golang.org/x/sys/unix"

	"coresim/topology"
)

// The library's own listeners and connections block in the kernel, where Close cannot reach them
// and there are no deadlines. So the sockets are made here, non-blocking and in the runtime's
// poller, and the library supplies the addresses, the options and their structures.

const (
	// outStreams is stream 0 for management, and one for each SLS of an ITU network.
	outStreams = 17
	inStreams  = 257

	// The kernel's retransmission times suit the internet: a dead path would hold traffic for
	// minutes. The lowest stays above the 200 ms for which a peer may delay its acknowledgement.
	rtoInitialMillis, rtoMinMillis, rtoMaxMillis = 1000, 300, 3000

	// With its own heartbeats and counts it would take over five minutes to miss an idle peer. With these
	// a path is down within 15 s, and an association that has none left within 40 s.
	heartbeatMillis                                 = 2000
	pathRetransmissions, associationRetransmissions = 2, 5

	// The kernel charges a small message several times its size, and once the buffer is full it
	// discards what the window had invited. Each time costs the peer a retransmission timeout.
	receiveBuffer = 4 << 20
)

// descriptor is a socket in the runtime's poller.
type descriptor struct {
	file *os.File
	raw  syscall.RawConn
}

func newDescriptor(fd int) descriptor {
	file := os.NewFile(uintptr(fd), "sctp")
	raw, _ := file.SyscallConn() // fails only for a nil file
	return descriptor{file, raw}
}

func (d descriptor) close() { _ = d.file.Close() }

// control runs fn while the socket cannot be closed under it.
func (d descriptor) control(fn func(fd int) error) error {
	var err error
	closed := d.raw.Control(func(fd uintptr) { err = fn(int(fd)) })
	return cmp.Or(closed, err)
}

// await repeats fn, through d.raw.Read or d.raw.Write, until it no longer would block.
func await(poll func(func(uintptr) bool) error, fn func(fd int) error) error {
	var err error
	ended := poll(func(fd uintptr) bool {
		for err = fn(int(fd)); errors.Is(err, unix.EINTR); {
			err = fn(int(fd))
		}
		return !errors.Is(err, unix.EAGAIN)
	})
	return cmp.Or(ended, err)
}

func openSCTP(ips []net.IPAddr) (descriptor, error) {
	family := unix.AF_INET
	if slices.ContainsFunc(ips, func(ip net.IPAddr) bool { return !isIPv4(ip) }) {
		family = unix.AF_INET6
	}
	fd, err := unix.Socket(family, unix.SOCK_STREAM|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, unix.IPPROTO_SCTP)
	if errors.Is(err, unix.EPROTONOSUPPORT) || errors.Is(err, unix.ESOCKTNOSUPPORT) {
		return descriptor{}, ErrNoSCTP
	} else if err != nil {
		return descriptor{}, os.NewSyscallError("socket", err)
	}
	if unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_RCVBUFFORCE, receiveBuffer) != nil {
		_ = unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_RCVBUF, receiveBuffer) // as much as net.core.rmem_max allows
	}
	if err := cmp.Or( // accepted sockets inherit all of these
		unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_REUSEADDR, 1),
		setOption(fd, sctp.SCTP_NODELAY, int32(1)),
		setOption(fd, sctp.SCTP_INITMSG, sctp.InitMsg{NumOstreams: outStreams, MaxInstreams: inStreams}),
		setOption(fd, sctp.SCTP_EVENTS, sctp.EventSubscribe{DataIO: 1, Association: 1, Address: 1}),
		setOption(fd, sctp.SCTP_PEER_ADDR_PARAMS, pathParameters()),
		setOption(fd, sctp.SCTP_ASSOCINFO, associationParameters{MaxRetransmissions: associationRetransmissions}),
		setOption(fd, sctp.SCTP_RTOINFO, [4]uint32{0, rtoInitialMillis, rtoMaxMillis, rtoMinMillis}),
	); err != nil {
		_ = unix.Close(fd)
		return descriptor{}, os.NewSyscallError("setsockopt", err)
	}
	return newDescriptor(fd), nil
}

func setOption[T any](fd, option int, value T) error {
	b, err := binary.Append(nil, binary.NativeEndian, value)
	if err != nil {
		return err
	}
	return unix.SetsockoptString(fd, sctp.SOL_SCTP, option, string(b))
}

// setAddresses binds or connects to several addresses at once (RFC 6458, 9.1 and 9.9).
func (d descriptor) setAddresses(option int, ips []net.IPAddr, port uint16) error {
	addresses := sctp.SCTPAddr{IPAddrs: ips, Port: int(port)}
	return d.control(func(fd int) error { return setOption(fd, option, addresses.ToRawSockAddrBuf()) })
}

func probeSCTP() error {
	d, err := openSCTP(nil)
	if err == nil {
		d.close()
	}
	return err
}

type sctpListener struct {
	descriptor
	bound uint16
}

func listenSCTP(ctx context.Context, a topology.Address) (listener, error) {
	ips, err := resolve(ctx, a)
	if err != nil {
		return nil, err
	}
	d, err := openSCTP(ips)
	if err != nil {
		return nil, err
	}
	l := &sctpListener{descriptor: d}
	if err = d.setAddresses(sctp.SCTP_SOCKOPT_BINDX_ADD, ips, a.Port); err == nil {
		err = d.control(func(fd int) error {
			name, err := unix.Getsockname(fd)
			l.bound = addrPort(name).Port()
			return cmp.Or(err, unix.Listen(fd, unix.SOMAXCONN))
		})
	}
	if errors.Is(err, unix.ENOSYS) {
		err = fmt.Errorf("%w: the kernel cannot sign SCTP cookies; load its hmac and md5 modules", err)
	}
	if err != nil {
		d.close()
		return nil, err
	}
	return l, nil
}

func (l *sctpListener) port() uint16 { return l.bound }

func (l *sctpListener) accept() (socket, error) {
	var (
		conn int
		from unix.Sockaddr
	)
	err := await(l.raw.Read, func(fd int) (err error) {
		conn, from, err = unix.Accept4(fd, unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC)
		return err
	})
	if err != nil {
		return nil, err
	}
	return newSCTPSocket(newDescriptor(conn), addrPort(from))
}

func dialSCTP(ctx context.Context, a, local topology.Address) (socket, error) {
	to, err := resolve(ctx, a)
	if err != nil {
		return nil, err
	}
	from, err := resolve(ctx, local)
	if err != nil {
		return nil, err
	}
	d, err := openSCTP(slices.Concat(to, from))
	if err != nil {
		return nil, err
	}
	defer context.AfterFunc(ctx, d.close)()
	if from != nil {
		err = d.setAddresses(sctp.SCTP_SOCKOPT_BINDX_ADD, from, local.Port)
	}
	if err == nil {
		err = d.setAddresses(sctp.SCTP_SOCKOPT_CONNECTX, to, a.Port)
	}
	if errors.Is(err, unix.EINPROGRESS) {
		err = await(d.raw.Write, connected)
	}
	if err != nil {
		d.close()
		return nil, cmp.Or(ctx.Err(), err)
	}
	ip, _ := netip.AddrFromSlice(to[0].IP)
	return newSCTPSocket(d, netip.AddrPortFrom(ip.Unmap(), a.Port))
}

// connected returns EAGAIN while the handshake goes on, and then its outcome.
func connected(fd int) error {
	ready := []unix.PollFd{{Fd: int32(fd), Events: unix.POLLOUT | unix.POLLIN}}
	if _, err := unix.Poll(ready, 0); err != nil {
		return err
	}
	if errno, err := unix.GetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_ERROR); err != nil || errno != 0 {
		return cmp.Or[error](err, unix.Errno(errno))
	}
	// The kernel queues the news of the association, up or not, when the handshake ends.
	if ready[0].Revents&(unix.POLLIN|unix.POLLHUP) == 0 {
		return unix.EAGAIN
	}
	return nil
}

func addrPort(name unix.Sockaddr) netip.AddrPort {
	switch a := name.(type) {
	case *unix.SockaddrInet4:
		return netip.AddrPortFrom(netip.AddrFrom4(a.Addr), uint16(a.Port))
	case *unix.SockaddrInet6:
		return netip.AddrPortFrom(netip.AddrFrom16(a.Addr).Unmap(), uint16(a.Port))
	}
	return netip.AddrPort{}
}
