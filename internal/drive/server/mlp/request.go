package mlp

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"coresim/internal/element"
	"coresim/internal/input"
	"coresim/internal/ran/positioning"
	"coresim/stack/gsmmap"
	"coresim/topology"
)

// MaxTargets is how many phones one request may ask about.
const MaxTargets = 100

// How long a client is kept waiting, unless it says; and at the most.
const (
	defaultWait = time.Minute
	maxWait     = 10 * time.Minute
)

// Request is a standard location immediate request, slir (MLP 3.2, 5.2.3.2.1).
type Request struct {
	Version          string
	Client, Password string
	Targets          []element.LocationQuery
	Wait             time.Duration

	answer  string         // the element that answers the service
	assured float64        // the accuracy in metres below which the client wants no answer; 0 for any
	maxAge  *time.Duration // likewise the age
}

// otherAnswers has the answer to each service that is refused.
var otherAnswers = map[string]string{"eme_lir": "eme_lia", "tlrr": "tlra", "tlrsr": "tlrsa"}

var version3 = regexp.MustCompile(`^3\.[0-9](\.[0-9])?$`)

// Read parses a request. The error is a *Fault, and then the request still has a version to answer in.
func Read(body io.Reader) (*Request, error) {
	r := &Request{Version: "3.1.0", Wait: defaultWait, answer: "slia"}
	root, err := readDocument(body)
	if err != nil {
		return r, err
	}
	if root.name != "svc_init" {
		return r, Faultf(SyntaxError, "expected svc_init, found %.40s", root.name)
	}
	version := root.attribute("ver", r.Version)
	if !version3.MatchString(version) {
		return r, Faultf(UnsupportedVersion, "version 3 is spoken here, not %.20s", version)
	}
	r.Version = (version + ".0")[:len("3.1.0")]
	for _, service := range root.children {
		r.answer = cmp.Or(otherAnswers[service.name], r.answer)
	}
	client := root.find("hdr", "client")
	r.Client, r.Password = client.find("id").value(), client.find("pwd").value()
	switch {
	case r.Client == "":
		return r, Faultf(SyntaxError, "hdr has no client with an id")
	case len(root.children) != 2 || root.children[0].name != "hdr":
		return r, Faultf(SyntaxError, "svc_init must hold hdr and then one service")
	case root.children[1].name != "slir":
		return r, Faultf(ServiceNotSupported, "%.40s; slir is the only service", root.children[1].name)
	}
	p := parser{Request: r}
	p.readService(root.children[1], client.find("serviceid").value())
	return r, p.fault
}

// parser keeps the first fault.
type parser struct {
	*Request
	fault error
}

func (p *parser) fail(code Code, format string, args ...any) {
	if p.fault == nil {
		p.fault = Faultf(code, format, args...)
	}
}

// choice returns an attribute, whose default is the first of those that are served.
func (p *parser) choice(e *xmlElement, attribute string, served []string, others ...string) string {
	value := strings.ToUpper(e.attribute(attribute, served[0]))
	if slices.Contains(others, value) {
		p.fail(AttributeValueUnsupported, "%s of %s: %s", attribute, e.name, value)
	} else if !slices.Contains(served, value) {
		p.fail(InvalidAttributeValue, "%s of %s: %.40s", attribute, e.name, value)
	}
	return value
}

// keyword is choice for an element that has nothing but its type.
func (p *parser) keyword(e *xmlElement, served []string, others ...string) string {
	if e.value() != "" {
		p.fail(SyntaxError, "%s must be empty; write type=%.40q", e.name, e.value())
	}
	return p.choice(e, "type", served, others...)
}

func (p *parser) number(e *xmlElement) float64 {
	n, err := strconv.ParseFloat(e.value(), 64)
	if err != nil || !(n >= 0) || math.IsInf(n, 0) {
		p.fail(InvalidValue, "%s: %.40s is not a number from 0 up", e.name, e.value())
		return 0
	}
	return min(n, math.MaxInt32)
}

func (p *parser) seconds(e *xmlElement) time.Duration {
	return time.Duration(p.number(e) * float64(time.Second))
}

func (p *parser) readService(slir *xmlElement, service string) {
	query := element.LocationQuery{Shapes: positioning.AllShapes}
	p.choice(slir, "res_type", []string{"SYNC"}, "ASYNC")
	switch p.keyword(slir.find("loc_type"), []string{"CURRENT", "CURRENT_OR_LAST", "LAST", "LAST_OR_CURRENT", "INITIAL"}, "CURRENT_AND_INTERMEDIATE") {
	case "CURRENT":
	case "INITIAL":
		query.Type = gsmmap.LocationEstimateTypeInitialLocation
	default: // MAP cannot ask for the last known position alone
		query.Type = gsmmap.LocationEstimateTypeCurrentOrLastKnownLocation
	}
	query.Urgent = p.keyword(slir.find("prio"), []string{"NORMAL", "HIGH"}) == "HIGH"
	if code := slir.find("geo_info", "CoordinateReferenceSystem", "Identifier", "code"); code != nil && code.value() != "4326" {
		p.fail(ValueNotSupported, "code: %.20s; positions are given in EPSG 4326", code.value())
	}
	// A service's identity is the operator's to map to a type. Here one that spells a type stands for it.
	if id, err := topology.ParseServiceType(service); err == nil {
		query.ServiceType = &id
	}
	p.readQuality(slir.find("eqop"), &query)
	p.readTargets(slir, query)
	if msids := slir.find("msids"); msids != nil {
		p.readTargets(msids, query)
	}
	if len(p.Targets) == 0 {
		p.fail(SyntaxError, "slir has no msid")
	}
}

func (p *parser) readQuality(eqop *xmlElement, query *element.LocationQuery) {
	const metresInASecond = 30.9 // of latitude
	query.LowDelay = p.keyword(eqop.find("resp_req"), []string{"DELAY_TOL", "LOW_DELAY", "NO_DELAY"}) != "DELAY_TOL"
	query.Altitude = eqop.find("alt_acc") != nil
	accuracy, unit := eqop.find("hor_acc"), 1.0
	if accuracy == nil {
		accuracy, unit = eqop.find("ll_acc"), metresInASecond
	}
	if accuracy != nil {
		metres := p.number(accuracy) * unit
		if query.Accuracy = positioning.Within(metres); p.choice(accuracy, "qos_class", []string{"BEST_EFFORT", "ASSURED"}) == "ASSURED" {
			p.assured = max(metres, math.SmallestNonzeroFloat64)
		}
	}
	if timer := eqop.find("resp_timer"); timer != nil {
		p.Wait = min(max(p.seconds(timer), time.Second), maxWait)
	}
	if age := eqop.find("max_loc_age"); age != nil {
		p.maxAge = new(p.seconds(age))
	}
}

// readTargets reads the phones in a list, where a codeword belongs to what stands before it.
func (p *parser) readTargets(list *xmlElement, query element.LocationQuery) {
	from := len(p.Targets)
	for _, e := range list.children {
		switch e.name {
		case "msid":
			from = len(p.Targets)
			p.addRange(e, e, query)
		case "msid_range":
			from = len(p.Targets)
			p.addRange(e.find("start_msid", "msid"), e.find("stop_msid", "msid"), query)
		case "codeword":
			if _, err := positioning.Codeword(e.value()); err != nil && e.value() != "" {
				p.fail(FormatError, "codeword: %v", err)
			}
			for i := from; i < len(p.Targets); i++ {
				p.Targets[i].Codeword = e.value()
			}
			from = min(from+1, len(p.Targets))
		}
	}
}

func (p *parser) readMSID(e *xmlElement) (kind, digits string) {
	p.choice(e, "enc", []string{"ASC"}, "CRP")
	kind = p.choice(e, "type", []string{"MSISDN", "IMSI"}, "IMEI", "MIN", "MDN", "EME_MSID", "ASID", "OPE_ID", "IPV4", "IPV6", "SESSID", "SIP_URI", "TEL_URL")
	digits, ok := input.CleanDigits(e.value())
	if !ok || len(digits) < 6 || len(digits) > 15 {
		p.fail(FormatError, "msid: %.40q is not 6 to 15 digits", e.value())
	}
	return kind, digits
}

func (p *parser) addRange(start, stop *xmlElement, query element.LocationQuery) {
	kind, first := p.readMSID(start)
	otherKind, last := p.readMSID(stop)
	from, _ := strconv.ParseInt(first, 10, 64) // readMSID has checked them
	to, _ := strconv.ParseInt(last, 10, 64)
	if kind != otherKind || len(first) != len(last) || to < from {
		p.fail(InvalidValue, "msid_range: its ends must be of one type and length, and in order")
	}
	if to-from >= int64(MaxTargets-len(p.Targets)) {
		p.fail(TooManyPositionItems, "the limit is %d", MaxTargets)
	}
	for n := from; n <= to && p.fault == nil; n++ {
		if digits := fmt.Sprintf("%0*d", len(first), n); kind == "IMSI" {
			query.IMSI = topology.IMSI(digits)
		} else {
			query.MSISDN = topology.E164(digits)
		}
		p.Targets = append(p.Targets, query)
	}
}
