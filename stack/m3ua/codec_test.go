package m3ua

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"coresim/internal/testkit/fixture"
	"coresim/stack/mtp"
)

func msg(kind Kind, params ...Parameter) Message { return Message{Kind: kind, Params: params} }

var sample = mtp.Message{OPC: 101, DPC: 4257, SI: mtp.ServiceSCCP, NI: mtp.National, Priority: 1, SLS: 9, Data: []byte{0xaa, 0xbb, 0xcc}}

var annotated = []struct {
	message Message
	wire    string
}{
	{msg(DATA, NetworkAppearance(5), RoutingContexts{7}, ProtocolData(sample), CorrelationID(258)), `
		01 00 01 01 00000034 # version, reserved, transfer, DATA, 52 octets
		0200 0008 00000005   # network appearance
		0006 0008 00000007   # routing context
		0210 0013            # protocol data, 19 octets without its padding
		00000065 000010a1    #   OPC, DPC
		03 02 01 09          #   SI, NI, priority, SLS
		aabbcc 00            #   data, padding
		0013 0008 00000102   # correlation id`},
	{msg(DUPU, Affected{{PC: 900}}, UserCause{Cause: CauseUnequipped, User: 3}), `
		01 00 02 05 00000018
		0012 0008 00 000384  # affected point code: mask, 900
		0204 0008 0001 0003  # cause first, then user`},
	{msg(SCON, Affected{{Mask: 3, PC: 896}, {PC: 0x123456}}, Concerned(101), CongestionLevel(2), Info("busy!")), `
		01 00 02 04 00000030
		0012 000c 03 000380 00 123456
		0206 0008 00 000065  # concerned destination
		0205 0008 000000 02  # congestion level
		0004 0009 6275737921 000000`},
	{msg(ERR, InvalidRoutingContext, RoutingContexts{8, 9}, Diagnostic{1}), `
		01 00 00 00 00000024
		000c 0008 00000019
		0006 000c 00000008 00000009
		0007 0005 01 000000`},
	{msg(NTFY, StatusAlternateASP, ASPID(12)), `
		01 00 00 01 00000018
		000d 0008 0002 0002  # type other, alternate ASP active
		0011 0008 0000000c`},
	{msg(BEAT, HeartbeatData{1, 2}, Unknown{ID: 0x8001, Value: []byte{9}}), `
		01 00 03 03 00000018
		0009 0006 0102 0000
		8001 0005 09 000000  # no parameter of the standard`},
	{msg(RegRequest, RoutingKey{LocalKeyID(1), Loadshare, Destination{PC: 900}, Services{3, 5}, Origins{{Mask: 1, PC: 100}}}), `
		01 00 09 01 00000034
		0207 002c            # routing key, with the padding of its members
		020a 0008 00000001   #   local identifier
		000b 0008 00000002   #   loadshare
		020b 0008 00 000384  #   DPC
		020c 0006 03 05 0000 #   SCCP, ISUP
		020e 0008 01 000064  #   OPC 100 and 101`},
	{msg(RegResponse, RegistrationResult{LocalKeyID(1), RegAlreadyRegistered, RoutingContexts{4}}), `
		01 00 09 02 00000024
		0208 001c
		020a 0008 00000001
		0212 0008 0000000c   # registration status
		0006 0008 00000004`},
	{msg(DeregResponse, DeregistrationResult{RoutingContexts{4}, DeregStillActive}), `
		01 00 09 04 0000001c
		0209 0014
		0006 0008 00000004
		0213 0008 00000005   # deregistration status`},
}

func TestAnnotatedMessages(t *testing.T) {
	for _, c := range annotated {
		wire := fixture.Hex(c.wire)
		if got, err := c.message.Append([]byte{0xff}); err != nil || !bytes.Equal(got[1:], wire) {
			t.Errorf("%v: wrote %x, %v; want ff%x", c.message.Kind, got, err, wire)
		}
		got, err := Parse(wire)
		if diff := cmp.Diff(c.message, got); err != nil || diff != "" || got.Check() != nil {
			t.Errorf("%v: %v, %v\n%s", c.message.Kind, err, got.Check(), diff)
		}
	}
}

func TestDataPath(t *testing.T) {
	wire := fixture.Hex(annotated[0].wire)
	want := Envelope{Some[NetworkAppearance](5), Some[RoutingContext](7), Some[CorrelationID](258)}
	buffer := make([]byte, 0, 64)
	var (
		m   mtp.Message
		env Envelope
	)
	allocations := testing.AllocsPerRun(10, func() {
		buffer, _ = AppendData(buffer[:0], sample, want)
		m, env, _ = ParseData(wire)
	})
	if !bytes.Equal(buffer, wire) || !cmp.Equal(m, sample) || env != want || allocations != 0 {
		t.Errorf("wrote %x; read %+v, %+v; %v allocations", buffer, m, env, allocations)
	}
	if cap(m.Data) != len(m.Data) {
		t.Error("an append to the data would overwrite what follows it")
	}
}

func TestLastPaddingIsOptional(t *testing.T) {
	const body = "0210 0011 00000001 00000002 03020000 aa"
	for _, text := range []string{"01000101 0000001c" + body + "000000", "01000101 00000019" + body + "000000", "01000101 00000019" + body} {
		_, err := Parse(fixture.Hex(text))
		if m, _, dataErr := ParseData(fixture.Hex(text)); err != nil || dataErr != nil || !bytes.Equal(m.Data, []byte{0xaa}) {
			t.Errorf("%s: %x, %v, %v", text, m.Data, err, dataErr)
		}
	}
}

var faulty = []struct {
	wire   string
	code   ErrorCode
	offset int
	reason string
}{
	{"0100", ProtocolError, 0, "too few"},
	{"02000301 00000008", InvalidVersion, 0, "version 2"},
	{"01000301 00000007", ProtocolError, 4, "length of 7"},
	{"01000301 ffffffff", ProtocolError, 4, "length of 4294967295"},
	{"01000301 0000000c", ProtocolError, 4, "has 8 octets"},
	{"01000701 00000008", UnsupportedClass, 2, "class 7"},
	{"01000307 00000008", UnsupportedType, 3, "ASPSM has no message of type 7"},
	{"01000301 0000000a 0011", ParameterFieldError, 8, "too few for a parameter"},
	{"01000301 0000000c 0011 0000", ParameterFieldError, 8, "ASP Identifier has length 0"},
	{"01000301 0000000c 0011 0008", ParameterFieldError, 8, "ASP Identifier has length 8"},
	{"01000301 00000014 0004 0004 0011 0006 0001 0000", ParameterFieldError, 12, "ASP Identifier has a value of 2"},
	{"01000101 0000000c 0006 0004", ParameterFieldError, 8, "Routing Context has a value of 0"},
	{"01000101 00000010 0210 0008 00000001", ParameterFieldError, 8, "Protocol Data has a value of 4"},
	{"01000101 00000008", MissingParameter, 8, "Protocol Data"},
	{"01000205 00000010 0012 0008 00000001", MissingParameter, 8, "User/Cause"},
	{"01000901 00000014 0207 0008 020a 0008 00000001", ParameterFieldError, 12, "Local Routing Key Identifier has length 8"},
	{"01000901 00000010 0207 0008 0207 0004", UnexpectedParameter, 12, "Routing Key is inside"},
}

func TestFaultsNameTheirPlace(t *testing.T) {
	for _, c := range faulty {
		m, err := Parse(fixture.Hex(c.wire))
		if err == nil {
			err = m.Check()
		}
		errs := []error{err}
		if strings.HasPrefix(c.wire, "01000101") {
			_, _, err = ParseData(fixture.Hex(c.wire))
			errs = append(errs, err)
		}
		for _, err := range errs {
			got, ok := errors.AsType[*ParseError](err)
			if !ok || got.Code != c.code || got.Offset != c.offset || !strings.Contains(got.Reason, c.reason) {
				t.Errorf("%s: got %#v; want %v at %d, %q", c.wire, err, c.code, c.offset, c.reason)
			}
		}
	}
}

func TestWhatDoesNotFitIsNotWritten(t *testing.T) {
	huge := mtp.Message{Data: make([]byte, 65520)}
	if _, err := AppendData(nil, huge, Envelope{}); err == nil {
		t.Error("AppendData wrote 65536 octets in one parameter")
	}
	for _, m := range []Message{msg(DATA, ProtocolData(huge)), msg(DUNA, Affected{{PC: 1 << 24}})} {
		if _, err := m.Append(nil); err == nil {
			t.Errorf("%v was written", m.Kind)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range annotated {
		f.Add(fixture.Hex(c.wire))
	}
	for _, c := range faulty {
		f.Add(fixture.Hex(c.wire))
	}
	f.Fuzz(func(t *testing.T, b []byte) {
		fast, _, fastErr := ParseData(b)
		m, err := Parse(b)
		if err != nil {
			return
		}
		if data, ok := Find[ProtocolData](m.Params); ok && m.Kind == DATA && (fastErr != nil || !cmp.Equal(fast, mtp.Message(data))) {
			t.Fatalf("ParseData read %+v, %v; Parse read %+v", fast, fastErr, data)
		}
		wire, err := m.Append(nil)
		if err != nil {
			return // padding can push a group over the limit
		}
		if again, err := Parse(wire); err != nil || !cmp.Equal(m, again) {
			t.Fatalf("%+v became %+v, %v", m, again, err)
		}
	})
}

func BenchmarkData(b *testing.B) {
	m := mtp.Message{OPC: 1, DPC: 2, Data: make([]byte, 120)}
	var wire []byte
	b.ReportAllocs()
	for b.Loop() {
		wire, _ = AppendData(wire[:0], m, Envelope{Context: Some[RoutingContext](7)})
		if _, _, err := ParseData(wire); err != nil {
			b.Fatal(err)
		}
	}
}
