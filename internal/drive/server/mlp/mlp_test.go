package mlp

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"coresim/internal/ran/positioning"
	"coresim/stack/dialogue"
	"coresim/stack/gad"
	"coresim/stack/gsmmap"
)

func wrap(service string) string {
	return `<?xml version="1.0" encoding="ISO-8859-1"?><!DOCTYPE svc_init SYSTEM "MLP_SVC_INIT_320.DTD">
		<svc_init ver="3.2.0"><hdr><client><id> fleet </id><pwd>a&amp;b` + "\xe9" + `</pwd><serviceid>3</serviceid></client></hdr>` + service + `</svc_init>`
}

func slir(more string) string {
	return wrap(`<slir><msids><msid>99910100001</msid></msids>` + more + `</slir>`)
}

func span(from, to string) string {
	return `<msid_range><start_msid><msid>` + from + `</msid></start_msid><stop_msid><msid>` + to + `</msid></stop_msid></msid_range>`
}

var full = wrap(`<slir ver="3.2.0" res_type="SYNC">
	<msids><msid type="IMSI">001010000000001</msid><codeword>sesame</codeword>` + span("099999", "100000") + `</msids>
	<eqop><resp_req type="LOW_DELAY"/><resp_timer>5</resp_timer><hor_acc qos_class="ASSURED">100</hor_acc><max_loc_age>60</max_loc_age></eqop>
	<geo_info><CoordinateReferenceSystem><Identifier><code>4326</code></Identifier></CoordinateReferenceSystem></geo_info>
	<loc_type type="CURRENT_OR_LAST"/><prio type="HIGH"/></slir>`)

func TestRead(t *testing.T) {
	r, err := Read(strings.NewReader(full))
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprintln(r.Client, r.Password, r.Wait)
	for _, q := range r.Targets {
		got += fmt.Sprintf("%s/%s/%s %v %d %.0f %t %t\n", q.IMSI, q.MSISDN, q.Codeword, q.Type, *q.ServiceType, q.Accuracy.Metres(), q.LowDelay, q.Urgent)
	}
	const rest = " currentOrLastKnownLocation 3 98 true true\n"
	if want := "fleet a&bé 5s\n001010000000001//sesame" + rest + "/099999/" + rest + "/100000/" + rest; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestRequestsAsClientsWriteThem(t *testing.T) {
	request := func(declaration, password string) string {
		return declaration + `<svc_init ver= "3.2.0"><hdr><client><id>fleet</id><pwd>` + password + `</pwd></client></hdr>
			<slir><msid>+999 10-100001</msid><trans_id>7</trans_id><loc_type type= "CURRENT"></loc_type><eqop/></slir></svc_init>`
	}
	declare := func(encoding string) string { return `<?xml version="1.0" encoding="` + encoding + `"?>` }
	wide := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		text, _ := unicode.UTF16(order, mark).NewEncoder().String(request(declare("UTF-16"), "é中"))
		return text
	}
	for text, want := range map[string]string{
		request("", "é中"):                                                         "é中",
		request("\ufeff"+declare("latin1"), "é中"):                                 "é中",
		request(declare("utf-16"), "é中"):                                          "é中",
		wide(unicode.LittleEndian, unicode.UseBOM):                                "é中",
		wide(unicode.BigEndian, unicode.IgnoreBOM):                                "é中",
		request(declare("GB2312"), "\xd6\xd0"):                                    "中",
		request("\r\n<?xml version = '1.0' encoding = 'windows-1251' ?>", "\xe6"): "ж",
		request(`<!DOCTYPE svc_init PUBLIC "-//OMA//DTD MLP 3.2//EN" "init.dtd" [<?oma-mlp-ver supported-versions="3.2"?>]>`, "<![CDATA[<]]>"): "<",
	} {
		if r, err := Read(strings.NewReader(text)); err != nil || r.Password != want || r.Targets[0].MSISDN != "99910100001" {
			t.Errorf("%q: got %+v, %v", text, r, err)
		}
	}
}

func TestAnotherServiceIsRefusedInItsOwnAnswer(t *testing.T) {
	for service, answer := range map[string]string{"eme_lir": "eme_lia", "tlrr": "tlra", "tlrsr": "tlrsa", "unheard_of": "slia"} {
		r, err := Read(strings.NewReader(strings.Replace(wrap("<"+service+"/>"), "3.2.0", "3.1.0", 1)))
		if got := r.Refusal(err); !regexp.MustCompile(`"3.1.0">\s*<` + answer + ` ver="3.0.0">\s*<result resid="108">`).Match(got) {
			t.Errorf("%s is answered with %s", service, got)
		}
	}
}

var faults = map[string]Code{
	"":                      SyntaxError,
	"<svc_init>":            SyntaxError,
	slir("") + "<more/>":    SyntaxError,
	slir("&bomb;"):          SyntaxError,
	wrap("<slir/>"):         SyntaxError,
	wrap("<tlrr/>"):         ServiceNotSupported,
	`<svc_init ver="2.0"/>`: UnsupportedVersion,
	`<!DOCTYPE a [<!ENTITY e SYSTEM "secret.txt">]><svc_init>&e;</svc_init>`: SyntaxError,
	slir(strings.Repeat("<a>", 20) + strings.Repeat("</a>", 20)):             SyntaxError,
	slir(strings.Repeat(" ", MaxSize)):                                       FormatError,
	slir(span("100000", "100099")):                                           TooManyPositionItems,
	slir(span("100000000000000", "999999999999999")):                         TooManyPositionItems,
	slir(span("100001", "100000")):                                           InvalidValue,
	slir("<prio>HIGH</prio>"):                                                SyntaxError,
	slir("<msid>9.99101E+10</msid>"):                                         FormatError,
	strings.Replace(full, "ISO-8859-1", "Morse", 1):                          SyntaxError,
	strings.Replace(full, "ISO-8859-1", "UTF-8", 1):                          SyntaxError,
	slir("<msid_range/>"):                                                    FormatError,
	slir("<msid>&lt;b&gt;</msid>"):                                           FormatError,
	slir(`<msid type="IPV4">192.0.2.1</msid>`):                               AttributeValueUnsupported,
	slir(`<prio type="NOW"/>`):                                               InvalidAttributeValue,
	slir("<eqop><hor_acc>NaN</hor_acc></eqop>"):                              InvalidValue,
	strings.Replace(full, ">4326", ">4004", 1):                               ValueNotSupported,
	strings.Replace(full, "SYNC", "ASYNC", 1):                                AttributeValueUnsupported,
}

func TestFaults(t *testing.T) {
	for text, want := range faults {
		r, err := Read(strings.NewReader(text))
		if fault, _ := errors.AsType[*Fault](err); fault == nil || fault.Code != want {
			t.Errorf("%.300q: got %v, want %s", text, err, codeNames[want])
		} else if answer := r.Refusal(err); bytes.Contains(answer, []byte("<b>")) || !bytes.Contains(answer, fmt.Appendf(nil, `resid="%d"`, want)) {
			t.Errorf("%.300q is answered with %s", text, answer)
		}
	}
}

func TestAnswers(t *testing.T) {
	at := gad.Point{Latitude: -33.99999999, Longitude: -70.5125}
	const coord = `srsName="www.epsg.org#4326"><coord><X>34 00 00.000S</X><Y>70 30 45.000W</Y></coord>`
	found := func(s gad.Shape, age time.Duration) Position {
		return Position{Estimate: positioning.Estimate{Shape: s, Age: age}}
	}
	for want, p := range map[string]Position{
		`<msid type="IMSI">001010000000001</msid><pd><time utc_off="+0000">20250101115900</time><shape><Point ` + coord: found(at, time.Minute),
		`<CircularArea ` + coord + `<radius>58</radius>`:                                                                found(gad.Circle{Centre: at, Uncertainty: 57.3}, 0),
		coord + `<angle>30</angle><semiMajor>20</semiMajor><semiMinor>10</semiMinor><angularUnit>Degrees</angularUnit></EllipticalArea></shape><alt>7</alt><lev_conf>90</lev_conf>`: found(
			gad.Ellipsoid{Centre: at, Axes: gad.Axes{SemiMajor: 20, SemiMinor: 10, Orientation: 30}, Altitude: 7, Confidence: 90}, 0),
		`<inRadius>10</inRadius><outRadius>30</outRadius><startAngle>300</startAngle><stopAngle>120</stopAngle>`: found(
			gad.Arc{Centre: at, InnerRadius: 10, UncertaintyRadius: 20, OffsetAngle: 300, IncludedAngle: 120}, 0),
		`70 30 45.000W</Y></coord></LinearRing>`:                    found(gad.Polygon{Corners: []gad.Point{at, at.Moved(0, 9), at.Moved(90, 9)}}, 0),
		`"201">QOP NOT ATTAINABLE</result><add_info>the accuracy`:   found(gad.Circle{Centre: at, Uncertainty: 101}, 0),
		`"201">QOP NOT ATTAINABLE</result><add_info>the last known`: found(at, time.Hour),
		`<poserr><result resid="1">SYSTEM FAILURE`:                  {Err: dialogue.ErrTimeout},
		`"4">UNKNOWN SUBSCRIBER`:                                    {Err: gsmmap.ErrUnknownSubscriber},
		`"5">ABSENT SUBSCRIBER`:                                     {Err: gsmmap.ErrAbsentSubscriber},
		`"6">POSITION METHOD FAILURE`:                               {Err: positioning.ErrNotCompleted},
		`"203">CONGESTION IN MOBILE NETWORK`:                        {Err: positioning.Failure(0)},
		`"202">POSITIONING NOT ALLOWED</result><add_info>unauthorizedLCSClient: callToClientNotSetup`: {Err: positioning.Unauthorized(2)},
	} {
		r, _ := Read(strings.NewReader(full))
		answer := r.Answer([]Position{p}, time.Date(2025, 1, 1, 12, 0, 0, 0, time.UTC))
		if got := regexp.MustCompile(`>\s+<`).ReplaceAllString(string(answer), "><"); !strings.Contains(got, want) {
			t.Errorf("want %s in\n%s", want, got)
		}
	}
}

// FuzzRead holds that any input gets an answer that is XML, and that what is accepted is within bounds.
func FuzzRead(f *testing.F) {
	f.Add(full)
	for text := range faults {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r, err := Read(strings.NewReader(text))
		answer := r.Refusal(err)
		if err == nil {
			if len(r.Targets) == 0 || len(r.Targets) > MaxTargets || r.Wait <= 0 || r.Wait > maxWait {
				t.Fatalf("%d targets, and a wait of %v", len(r.Targets), r.Wait)
			}
			answer = r.Answer([]Position{{Estimate: positioning.Estimate{Shape: gad.Point{}}}}, time.Time{})
		} else if _, ok := errors.AsType[*Fault](err); !ok {
			t.Fatalf("%v has no result code", err)
		}
		var back struct {
			XMLName xml.Name `xml:"svc_result"`
		}
		if err := xml.Unmarshal(answer, &back); err != nil {
			t.Fatalf("%v in %s", err, answer)
		}
	})
}
