//go:build sctp && linux

package sigtran

import (
	"encoding/binary"
	"errors"
	"fmt"
	"net/netip"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/ishidawataru/sctp"
	"golang.org/x/sys/unix"

	"coresim/internal/testkit/judge"
	"coresim/internal/testkit/judge/osmostp"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/topology"
)

func TestOverSCTP(t *testing.T) { testTransport(t, anySCTP) }

// bare is an SCTP peer on the kernel's own calls, which sees streams and identifiers as they come.
type bare struct{ fd int }

func (r *rig) bare(to *end, out, in uint16) bare {
	r.Helper()
	fd, err := unix.Socket(unix.AF_INET, unix.SOCK_STREAM, unix.IPPROTO_SCTP)
	r.must(err)
	r.Cleanup(func() { _ = unix.Close(fd) })
	r.must(setOption(fd, sctp.SCTP_INITMSG, sctp.InitMsg{NumOstreams: out, MaxInstreams: in}))
	r.must(setOption(fd, sctp.SCTP_EVENTS, sctp.EventSubscribe{DataIO: 1}))
	r.during(func() error {
		return unix.Connect(fd, &unix.SockaddrInet4{Addr: [4]byte{127, 0, 0, 1}, Port: int(to.cfg.address.Port)})
	})
	return bare{fd}
}

func (p bare) send(stream uint16, message string) error {
	return p.sendAs(m3ua.PayloadID, stream, message)
}

func (p bare) sendAs(payloadID uint32, stream uint16, message string) error {
	_, err := sctp.NewSCTPConn(p.fd, nil).SCTPWrite([]byte(message), &sctp.SndRcvInfo{Stream: stream, PPID: payloadID})
	return err
}

// receive returns a message and its stream. The kernel hands over the payload identifier in the
// order of the wire (RFC 6458, 5.3.2).
func (p bare) receive() (message []byte, stream uint16, err error) {
	message, control := make([]byte, 512), make([]byte, 128)
	n, size := 0, 0
	for err = unix.EINTR; err == unix.EINTR; { //nolint:errorlint // a bare errno
		n, size, _, _, err = unix.Recvmsg(p.fd, message, control, 0)
	}
	if err != nil {
		return nil, 0, err
	}
	info := control[syscall.CmsgLen(0):size]
	if id := info[8:12]; string(id) != "\x00\x00\x00\x03" {
		err = fmt.Errorf("the payload protocol identifier is %x", id)
	}
	return message[:n], binary.NativeEndian.Uint16(info), err
}

func TestSCTPStreams(t *testing.T) {
	r := newRig(t)
	echo := r.open(Config{Name: "echo", Listen: anySCTP, Deliver: func(m mtp.Message, from Peer) { r.must(from.Send(m)) }})
	peer := r.bare(echo, 17, 10)
	r.must(peer.send(0, aspUp))
	r.must(peer.send(0, aspActive))
	r.until("the peer is active", echo.Up)
	const count = 64
	for i := range count {
		r.must(peer.send(10, dataFrom(900, uint8(i%32))))
	}
	bySLS, used := map[uint8]uint16{}, map[uint16]bool{}
	r.during(func() error {
		for answers := 0; answers < count; {
			b, stream, err := peer.receive()
			if err != nil {
				return err
			}
			m, _, notData := m3ua.ParseData(b)
			if (notData != nil) != (stream == 0) {
				return fmt.Errorf("stream %d carries %x", stream, b)
			}
			if notData != nil {
				continue
			}
			if before, ok := bySLS[m.SLS]; ok && before != stream {
				return fmt.Errorf("SLS %d took streams %d and %d", m.SLS, before, stream)
			}
			bySLS[m.SLS], used[stream] = stream, true
			answers++
		}
		return nil
	})
	if len(used) != 9 {
		t.Errorf("DATA took the streams %v, and not all of 1 to 9", used)
	}
}

func TestSCTPPeerWithOneStream(t *testing.T) {
	r := newRig(t)
	listener := r.open(Config{Name: "listener", Listen: anySCTP})
	r.bare(listener, 1, 1)
	r.noted("takes only one SCTP stream")
}

func TestSCTPMultiHoming(t *testing.T) {
	r := newRig(t)
	a, b := r.pair(Config{Listen: at(topology.SCTP, 0, "127.0.0.1", "127.0.0.2")}, Config{Local: at(topology.SCTP, 0, "127.0.0.3", "127.0.0.4")})
	r.crosses(a, b, 1, 2)
	paths, err := os.ReadFile("/proc/net/sctp/remaddr")
	r.must(err)
	for i := 1; i <= 4; i++ {
		if !strings.Contains(string(paths), fmt.Sprintf("127.0.0.%d ", i)) {
			t.Errorf("the kernel has no path to 127.0.0.%d:\n%s", i, paths)
		}
	}
}

func TestSCTPWarnsOfWrongStreamsAndPayloadIdentifiers(t *testing.T) {
	r := newRig(t)
	lab := r.open(Config{Name: "lab", Listen: anySCTP})
	peer := r.bare(lab, 4, 4)
	r.must(errors.Join(peer.sendAs(0, 0, aspUp), peer.send(1, aspActive), peer.send(1, dataFrom(900, 0))))
	r.until("DATA arrived", func() bool { return len(lab.got) == 1 })
	if got := lab.Status().Misuses; got != (Misuses{}) {
		t.Errorf("a sound peer has %+v", got)
	}
	r.must(errors.Join(peer.send(0, dataFrom(900, 0)), peer.send(0, dataFrom(900, 0)), peer.sendAs(3<<24, 1, dataFrom(900, 0))))
	r.until("each was served", func() bool { return len(lab.got) == 4 })
	r.noted("sends DATA on SCTP stream 0")
	r.noted("payload protocol identifier 50331648, which is served all the same; have it send 3, for M3UA, in network byte order")
	r.must(r.bare(lab, 4, 4).send(2, aspUp))
	r.noted("sends ASP Up on SCTP stream 2")
	if got := lab.Status().Misuses; got != (Misuses{Stream: 3, PayloadID: 1}) || strings.Count(fmt.Sprint(r.notes), "on SCTP stream") != 2 {
		t.Errorf("got %+v", got)
	}
}

// TestSCTPPathsFail takes addresses from the host, so it does that in a network namespace of its own.
func TestSCTPPathsFail(t *testing.T) {
	const inside = "CORESIM_OWN_NETWORK"
	t.Parallel()
	if os.Getenv(inside) == "" {
		again := exec.Command(os.Args[0], "-test.run", "^TestSCTPPathsFail$")
		again.Env, again.SysProcAttr = append(os.Environ(), inside+"=1"), &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWNET}
		if out, err := again.CombinedOutput(); errors.Is(err, syscall.EPERM) && os.Getenv("CI") == "" {
			t.Skip("a network namespace needs root")
		} else if err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		return
	}
	r := newRig(t)
	ip := func(arguments string) {
		if out, err := exec.Command(judge.Tool(t, "ip"), strings.Fields(arguments)...).CombinedOutput(); err != nil {
			t.Fatalf("ip %s: %v\n%s", arguments, err, out)
		}
	}
	ip("link set dev lo up")
	_, b := r.pair(Config{Listen: at(topology.SCTP, 0, "127.0.0.2", "127.0.0.3")}, Config{Local: at(topology.SCTP, 0, "127.0.0.4")})
	await := func(host string, state PathState) {
		r.until("the path to "+host+" is "+string(state), func() bool {
			return slices.Contains(b.Status().Peers[0].Paths, Path{netip.MustParseAddr(host), state})
		})
	}
	await("127.0.0.3", PathUp)
	ip("route add blackhole 127.0.0.3 table local")
	await("127.0.0.3", PathDown)
	r.noted("the SCTP path to 127.0.0.3 of 127.0.0.2:")
	if s := b.Status(); !s.Up || !b.Answering() || s.PathFailures != 1 {
		t.Errorf("with one path left: %+v", s)
	}
	ip("route add blackhole 127.0.0.2 table local")
	ip("route add blackhole 127.0.0.4 table local")
	r.until("the idle link is down", func() bool { return !b.Up() })
	r.noted("no path to it answers")
}

func TestSCTPThroughOsmoSTP(t *testing.T) {
	r := newRig(t)
	stp := osmostp.Start(t, `
log stderr
 logging level set-all info
line vty
 bind 127.0.0.1
cs7 instance 0
 xua rkm routing-key-allocation dynamic-permitted
 listen m3ua 2905
  local-ip 127.0.0.1
  accept-asp-connections dynamic-permitted
`)
	place := netip.MustParseAddrPort(strings.TrimPrefix(stp.Address(), "sctp://"))
	gateway := at(topology.SCTP, place.Port(), place.Addr().String())
	many := make([]mtp.PointCode, 40)
	for i := range many {
		many[i] = mtp.PointCode(900 + i)
	}
	hlr := r.open(Config{Name: "hlr", Connect: gateway, Register: true, PointCodes: []mtp.PointCode{101}})
	vlr := r.open(Config{Name: "vlr", Connect: gateway, Register: true, PointCodes: many})
	for range 2 {
		r.until("both are up", func() bool { return hlr.Available(939) && vlr.Available(101) })
		r.crosses(vlr, hlr, 939, 101)
		r.crosses(hlr, vlr, 101, 900)
		stp.Restart()
		r.until("both are down", func() bool { return !hlr.Up() && !vlr.Up() })
	}
	r.until("both are up", func() bool { return hlr.Up() && vlr.Up() })
	r.shutDown(hlr)
	r.until("the STP said DUNA", func() bool { return !vlr.Available(101) })
	hlr = r.open(Config{Name: "hlr", Connect: gateway, Register: true, PointCodes: []mtp.PointCode{101}})
	r.until("the STP said DAVA", func() bool { return hlr.Up() && vlr.Available(101) })
	r.crosses(vlr, hlr, 900, 101)
}
