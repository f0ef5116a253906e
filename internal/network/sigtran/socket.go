package sigtran

import (
	"context"
	"errors"
	"net/netip"
	"time"

	"coresim/topology"
)

// ErrNoSCTP says that the kernel has no SCTP, and what to do about it.
var ErrNoSCTP = errors.New("this system has no SCTP: use tcp:// if the peer can, or else Linux with its sctp module " +
	"loaded (modprobe sctp); scripts/with-sctp runs a test on such a kernel")

// chunkSize is the size of a receive buffer. Messages are handed over as parts of it, and it is
// never used again: the garbage collector frees it after the last of them.
const chunkSize = 2 * MaxMessage

// socket is one connection. One goroutine reads, one writes, and any may close.
type socket interface {
	// read waits for at least one whole message or for news, and appends all messages that have come. With an error it
	// may append too, the last being the start of a message that broke the framing.
	read(messages [][]byte) ([][]byte, error)
	// news returns what the reads since its last call have found out beside messages.
	news() news
	// filled reports whether the last read took all that it had room for, so that more may be waiting.
	filled() bool
	// watch has the kernel end the connection if the peer vanishes, or takes nothing for about the time of stall.
	watch(stall time.Duration)
	// discard reads until the connection ends.
	discard()
	// write sends whole messages, and returns how many octets went. It fails with
	// os.ErrDeadlineExceeded if the peer takes nothing for the time of stall.
	write(b []byte, stall time.Duration) (int, error)
	// closeWrite tells the peer that nothing more will come.
	closeWrite()
	// close ends the connection, and every call that waits on it.
	close()
	remote() netip.AddrPort
}

// listener takes connections. close ends a waiting accept.
type listener interface {
	accept() (socket, error)
	port() uint16
	close()
}

func listen(ctx context.Context, a topology.Address) (listener, error) {
	if a.Transport == topology.SCTP {
		return listenSCTP(ctx, a)
	}
	return listenTCP(ctx, a)
}

// dial connects to a, from local if that has hosts.
func dial(ctx context.Context, a, local topology.Address) (socket, error) {
	ctx, cancel := context.WithTimeout(ctx, dialTimeout)
	defer cancel()
	if a.Transport == topology.SCTP {
		return dialSCTP(ctx, a, local)
	}
	return dialTCP(ctx, a, local)
}
