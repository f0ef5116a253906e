package sigtran

import (
	"context"
	"errors"
	"io"
	"net"
	"net/netip"
	"os"
	"time"

	"coresim/topology"
)

// tcpSocket has package net's defaults: no delay, and keep-alive.
type tcpSocket struct {
	framer
	conn *net.TCPConn
}

func newTCPSocket(conn net.Conn, err error) (socket, error) {
	if err != nil {
		return nil, err
	}
	return &tcpSocket{framer: framer{source: conn}, conn: conn.(*net.TCPConn)}, nil
}

func (s *tcpSocket) write(b []byte, stall time.Duration) (int, error) {
	for sent := 0; ; {
		_ = s.conn.SetWriteDeadline(time.Now().Add(stall)) // if it fails, so does Write
		n, err := s.conn.Write(b[sent:])
		sent += n
		if n == 0 || !errors.Is(err, os.ErrDeadlineExceeded) {
			return sent, err
		}
	}
}

func (s *tcpSocket) discard()    { _, _ = io.Copy(io.Discard, s.conn) }
func (s *tcpSocket) closeWrite() { _ = s.conn.CloseWrite() }
func (s *tcpSocket) close()      { _ = s.conn.Close() }

func (s *tcpSocket) remote() netip.AddrPort {
	a, _ := s.conn.RemoteAddr().(*net.TCPAddr)
	return unmapped(a.AddrPort())
}

type tcpListener struct{ net.Listener }

func listenTCP(ctx context.Context, a topology.Address) (listener, error) {
	network := "tcp"
	if ip, _ := netip.ParseAddr(a.Hosts[0]); ip.Is4() {
		network = "tcp4" // or 0.0.0.0 would mean every IPv6 address too
	}
	l, err := new(net.ListenConfig).Listen(ctx, network, hostPort(a))
	if err != nil {
		return nil, err
	}
	return tcpListener{l}, nil
}

func (l tcpListener) accept() (socket, error) { return newTCPSocket(l.Accept()) }
func (l tcpListener) port() uint16            { return uint16(l.Addr().(*net.TCPAddr).Port) }
func (l tcpListener) close()                  { _ = l.Close() }

func dialTCP(ctx context.Context, a, local topology.Address) (socket, error) {
	var dialer net.Dialer
	if local.Hosts != nil {
		ips, err := resolve(ctx, local)
		if err != nil {
			return nil, err
		}
		dialer.LocalAddr = &net.TCPAddr{IP: ips[0].IP, Zone: ips[0].Zone, Port: int(local.Port)}
		dialer.Control = reuseAddress
	}
	return newTCPSocket(dialer.DialContext(ctx, "tcp", hostPort(a)))
}
