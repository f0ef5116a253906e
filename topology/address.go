package topology

import (
	"errors"
	"fmt"
	"net/netip"
	"regexp"
	"strconv"
	"strings"

	"coresim/internal/input"
	"coresim/stack/m3ua"
)

// Transport is the protocol under M3UA.
type Transport string

// The transports.
const (
	TCP  Transport = "tcp"
	SCTP Transport = "sctp"
)

// Address is one end of a link.
type Address struct {
	Transport Transport
	Hosts     []string // names or IP addresses, without brackets; several only for SCTP
	Port      uint16   // 0, on a listener, for any free one
}

// String returns the address as the file writes it.
func (a Address) String() string {
	hosts := make([]string, len(a.Hosts))
	for i, host := range a.Hosts {
		if hosts[i] = host; strings.Contains(host, ":") {
			hosts[i] = "[" + host + "]"
		}
	}
	return fmt.Sprintf("%s://%s:%d", a.Transport, strings.Join(hosts, ","), a.Port)
}

var (
	urlParts = regexp.MustCompile(`^(?i:(tcp|sctp))://(.*?)(?::(\d+))?/?$`)
	hostName = regexp.MustCompile(`^[\w.-]*[A-Za-z][\w.-]*$`)
)

func readAddress(v input.Value, listen bool) Address {
	text := v.Word()
	a, err := parseAddress(text, listen)
	if err != nil && text != "" {
		v.Errorf("%.200q: %v", text, err)
	}
	return a
}

func parseAddress(text string, listen bool) (Address, error) {
	parts := urlParts.FindStringSubmatch(text)
	if parts == nil {
		return Address{}, errors.New("write tcp://HOST:PORT or sctp://HOST,HOST:PORT")
	}
	a, hosts := Address{Transport: Transport(strings.ToLower(parts[1])), Port: m3ua.Port}, parts[2]
	if parts[3] != "" {
		port, err := strconv.ParseUint(parts[3], 10, 16)
		if err != nil || port == 0 && !listen {
			return a, errors.New("the port must be from 1 to 65535")
		}
		a.Port = uint16(port)
	}
	if hosts == "" && listen {
		hosts = "0.0.0.0"
	}
	// Other SCTP tools set the hosts of a multi-homed end apart with slashes.
	for host := range strings.SplitSeq(strings.ReplaceAll(hosts, "/", ","), ",") {
		host = strings.TrimSpace(host)
		bare := strings.TrimSuffix(strings.TrimPrefix(host, "["), "]")
		ip, err := netip.ParseAddr(bare)
		if !hostName.MatchString(host) && (err != nil || ip.Is6() != (host == "["+bare+"]")) {
			return a, fmt.Errorf("%q is not a host name, an IPv4 address, or an IPv6 address in brackets", host)
		}
		a.Hosts = append(a.Hosts, bare)
	}
	if a.Transport == TCP && len(a.Hosts) > 1 {
		return a, errors.New("only SCTP takes several hosts")
	}
	return a, nil
}

func readPrefix(v input.Value) netip.Prefix {
	text := v.Word()
	if ip, err := netip.ParseAddr(text); err == nil {
		return netip.PrefixFrom(ip.Unmap(), ip.Unmap().BitLen())
	}
	prefix, err := netip.ParsePrefix(text)
	if err != nil && text != "" {
		v.Errorf("%.80q is not an IP address or a network such as 192.0.2.0/24", text)
	}
	return prefix.Masked()
}
