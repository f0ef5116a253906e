package api

import (
	"cmp"
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"strings"
)

// TokenEnv names the environment variable with the token, which a flag would show to every user.
const TokenEnv = "CORESIM_API_TOKEN"

// Token returns the token in the environment, without the white space that no header could carry.
func Token() string { return strings.TrimSpace(os.Getenv(TokenEnv)) }

// Config says where the API listens, and for whom.
type Config struct {
	Address string // HOST:PORT, :PORT or PORT; without a host it is on loopback
	Token   string // if set, every request must bear it
	Hosts   []string
	Allow   []string // addresses and networks that may connect; empty for any
}

// hostPort completes an address as users type it.
func hostPort(address string) string {
	address = strings.TrimSuffix(strings.TrimPrefix(address, "http://"), "/")
	if !strings.Contains(address, ":") && strings.Trim(address, "0123456789") == "" {
		address = ":" + address
	}
	if strings.HasPrefix(address, ":") {
		return "127.0.0.1" + address
	}
	return address
}

// guard decides who is served. Without a token, what keeps a web page from driving the network through
// its visitor's browser is that it can send neither our Host nor our Origin.
type guard struct {
	address *net.TCPAddr
	token   string
	hosts   []string
	advice  string // for a client that names another host
}

// guardOf returns the guard of an address as a user has typed it, with no token.
func guardOf(text string) (*guard, error) {
	address, err := net.ResolveTCPAddr("tcp", hostPort(text))
	if err != nil {
		return nil, err
	}
	host, _, _ := net.SplitHostPort(hostPort(text)) // it has been resolved
	return &guard{address: address, hosts: []string{"localhost", host}}, nil
}

func newGuard(cfg Config) (*guard, error) {
	g, err := guardOf(cfg.Address)
	if err != nil {
		return nil, fmt.Errorf("--api: %w; write HOST:PORT, such as %s", err, DefaultAddress)
	}
	if g.token = cfg.Token; !g.onLoopback() && g.token == "" {
		return nil, fmt.Errorf("--api: %s is not a loopback address, so it needs a token; put a secret in %s", cfg.Address, TokenEnv)
	}
	g.advice = "name it with --api-host if it is"
	for _, host := range cfg.Hosts {
		g.hosts = append(g.hosts, hostOf(host))
	}
	return g, nil
}

func parseAllow(list []string) (allow []netip.Prefix, err error) {
	for _, text := range list {
		prefix, err := netip.ParsePrefix(text)
		if ip, notBare := netip.ParseAddr(text); notBare == nil {
			prefix, err = ip.Prefix(ip.BitLen())
		}
		if err != nil {
			return nil, fmt.Errorf("%q is not an IP address or a network such as 192.0.2.0/24", text)
		}
		allow = append(allow, prefix)
	}
	return allow, nil
}

func (g *guard) onLoopback() bool { return g.address.IP.IsLoopback() }

// listen binds the address for those whom the list allows. Its errors name the flag.
func (g *guard) listen(flag string, list []string) (net.Listener, error) {
	allow, err := parseAllow(list)
	if err != nil {
		return nil, fmt.Errorf("--%s-allow: %w", flag, err)
	}
	network := "tcp"
	if g.address.IP.To4() != nil {
		network = "tcp4" // or 0.0.0.0 would mean every IPv6 address too
	}
	listener, err := net.ListenTCP(network, g.address)
	if err != nil {
		return nil, fmt.Errorf("--%s: %w", flag, err)
	}
	return filtered{listener, allow}, nil
}

func (g *guard) wrap(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		origin, site := r.Header.Get("Origin"), cmp.Or(r.Header.Get("Sec-Fetch-Site"), "none")
		switch {
		case !g.knows(r.Host):
			fail(w, http.StatusForbidden, fmt.Errorf("the Host %.80q is not this server's; %s", r.Host, g.advice))
		case origin != "" && origin != "http://"+r.Host, site != "none" && site != "same-origin":
			fail(w, http.StatusForbidden, errors.New("requests from a web page of another origin are refused"))
		case !g.authorised(r):
			w.Header().Set("WWW-Authenticate", "Bearer")
			fail(w, http.StatusUnauthorized, fmt.Errorf("the token is missing or wrong; send it as \"Authorization: Bearer TOKEN\", or give it to ctl in %s", TokenEnv))
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// hostOf leaves out the port, if there is one.
func hostOf(address string) string { return (&url.URL{Host: address}).Hostname() }

func (g *guard) knows(hostHeader string) bool {
	host := hostOf(hostHeader)
	if ip, err := netip.ParseAddr(host); err == nil && (ip.IsLoopback() || !g.onLoopback()) {
		return true // off loopback, address translation may hide which number is ours
	}
	return slices.ContainsFunc(g.hosts, func(own string) bool { return strings.EqualFold(own, host) })
}

func (g *guard) authorised(r *http.Request) bool {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	return g.token == "" || strings.EqualFold(scheme, "Bearer") && sameSecret(token, g.token)
}

// sameSecret takes a time that tells nothing of where the two differ.
func sameSecret(a, b string) bool {
	x, y := sha256.Sum256([]byte(a)), sha256.Sum256([]byte(b))
	return subtle.ConstantTimeCompare(x[:], y[:]) == 1
}

// filtered closes the connections that the allow list does not have.
type filtered struct {
	net.Listener
	allow []netip.Prefix
}

func (l filtered) Accept() (net.Conn, error) {
	for {
		conn, err := l.Listener.Accept()
		if err != nil || l.allow == nil {
			return conn, err
		}
		ip := conn.RemoteAddr().(*net.TCPAddr).AddrPort().Addr().Unmap().WithZone("")
		if slices.ContainsFunc(l.allow, func(p netip.Prefix) bool { return p.Contains(ip) }) {
			return conn, nil
		}
		_ = conn.Close() // nothing was sent
	}
}
