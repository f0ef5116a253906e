package sigtran

import (
	"encoding/binary"
	"net/netip"
	"unsafe"

	"github.com/ishidawataru/sctp"
	"golang.org/x/sys/unix"
)

// addressRoom is the size of a struct sockaddr_storage.
const addressRoom = 128

// associationParameters is struct sctp_assocparams (RFC 6458, 8.1.2). A zero changes nothing.
type associationParameters struct {
	_                  uint32
	MaxRetransmissions uint16
	_                  [14]byte
}

// pathParameters returns a struct sctp_paddrparams for all paths (RFC 6458, 8.1.12).
func pathParameters() any {
	const enableHeartbeats = 1
	return struct {
		_                  [4 + addressRoom]byte
		HeartbeatMillis    uint32
		MaxRetransmissions uint16
		_                  [8]byte
		Flags              uint32
		_                  [2]byte
	}{HeartbeatMillis: heartbeatMillis, MaxRetransmissions: pathRetransmissions, Flags: enableHeartbeats}
}

// getOption reads an option into value, which may hold its argument.
func getOption(fd, option int, value unsafe.Pointer, size uintptr) error {
	length := uint32(size)
	_, _, errno := unix.Syscall6(unix.SYS_GETSOCKOPT, uintptr(fd), sctp.SOL_SCTP, uintptr(option), uintptr(value), uintptr(unsafe.Pointer(&length)), 0)
	if errno != 0 {
		return errno
	}
	return nil
}

// pathStates are by the kernel's enum sctp_spinfo_state. In any other a path is still in use.
var pathStates = map[int32]PathState{0: PathDown, 3: PathUnconfirmed}

// paths asks the kernel for the state of each path (RFC 6458, 9.3 and 8.2.2). Its notifications say only
// what has changed, and not how a path began. It returns nil once the association is gone.
func (s *sctpSocket) paths() (paths []Path) {
	_ = s.control(func(fd int) error {
		var list struct {
			_, count  uint32
			addresses [64 * unix.SizeofSockaddrInet6]byte
		}
		err := getOption(fd, sctp.SCTP_GET_PEER_ADDRS, unsafe.Pointer(&list), unsafe.Sizeof(list))
		for rest := list.addresses[:]; err == nil && len(paths) < int(list.count); {
			ip, size := netip.AddrFrom4([4]byte(rest[4:])), unix.SizeofSockaddrInet4
			if binary.NativeEndian.Uint16(rest) == unix.AF_INET6 {
				ip, size = netip.AddrFrom16([16]byte(rest[8:])).Unmap(), unix.SizeofSockaddrInet6
			}
			var info struct {
				_       uint32
				address [addressRoom]byte
				state   int32
				_       [4]uint32
			}
			rest = rest[copy(info.address[:], rest[:size]):]
			path := Path{ip, PathUp}
			if getOption(fd, sctp.SCTP_GET_PEER_ADDR_INFO, unsafe.Pointer(&info), unsafe.Sizeof(info)) == nil && pathStates[info.state] != "" {
				path.State = pathStates[info.state]
			}
			paths = append(paths, path)
		}
		return err
	})
	return paths
}
