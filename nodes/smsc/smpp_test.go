package smsc_test

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"coresim/internal/element/tcpserver"
	"coresim/internal/stack/smpp"
	"coresim/internal/testkit/commandtest"
	"coresim/topology"
)

// esme is a client that sends what a test gives it, and answers nothing by itself.
type esme struct {
	*commandtest.Rig
	t      testing.TB
	conn   *tcpserver.Conn
	got    []*smpp.PDU
	closed bool
}

func (e *esme) Write(message []byte) error {
	p, fault := smpp.Decode(message)
	if fault != nil {
		e.t.Errorf("the centre has sent %x: %v", message, &fault.Fault)
	}
	e.got = append(e.got, p)
	return nil
}

func (e *esme) Close() { e.closed = true }

func newSMPPRig(t testing.TB) *commandtest.Rig {
	top, err := topology.Load("testdata/network-smpp.yaml")
	if err != nil {
		t.Fatal(err)
	}
	r := commandtest.New(t, top, 1)
	r.Do("attach alice a1")
	return r
}

func connect(t testing.TB, r *commandtest.Rig) *esme {
	e := &esme{Rig: r, t: t}
	var err error
	if e.conn, err = r.Servers()[0].Accept(e, "192.0.2.1:1"); err != nil {
		t.Fatal(err)
	}
	return e
}

func (e *esme) bind(command smpp.Command, version uint8) *esme {
	e.send(&smpp.PDU{Command: command, SystemID: "shop", Password: "secret", Version: version})
	return e
}

// send returns what comes within some seconds.
func (e *esme) send(p *smpp.PDU) []*smpp.PDU { return e.sendOctets(p.Encode()) }

func (e *esme) sendOctets(b []byte) []*smpp.PDU {
	e.got = nil
	e.conn.Receive(b)
	e.Do("wait 5s")
	return e.got
}

// expect checks the commands and statuses of some PDUs.
func (e *esme) expect(got []*smpp.PDU, want string) {
	e.t.Helper()
	var words []string
	for _, p := range got {
		words = append(words, strings.TrimSuffix(fmt.Sprint(p.Command, " ", p.Status), " ESME_ROK"))
	}
	if text := strings.Join(words, ", "); text != want {
		e.t.Fatalf("got %q, want %q", text, want)
	}
}

func (e *esme) expectValue(path, want string) {
	e.t.Helper()
	if got := e.Value(path).Text; got != want {
		e.t.Errorf("%s is %q, want %q", path, got, want)
	}
}

// toAlice has her number as Kannel gives it.
func toAlice(text string, change func(*smpp.PDU)) *smpp.PDU {
	p := &smpp.PDU{Command: smpp.SubmitSM, Sequence: 9, Destination: smpp.Address{TON: 2, NPI: 1, Digits: "99910100001"}, Message: []byte(text)}
	if change != nil {
		change(p)
	}
	return p
}

func TestSMPPSessionStates(t *testing.T) {
	r := newSMPPRig(t)
	e := connect(t, r)
	e.expect(e.send(toAlice("x", nil)), "submit_sm_resp ESME_RINVBNDSTS")
	e.expect(e.send(&smpp.PDU{Command: smpp.BindReceiver, SystemID: "nobody"}), "bind_receiver_resp ESME_RINVSYSID")
	if version, _ := e.bind(smpp.BindReceiver, 0x50).got[0].Int(smpp.TagInterfaceVersion); version != 0x34 {
		t.Errorf("a client of 5.0 is told of version %#x", version)
	}
	for command, want := range map[smpp.Command]string{
		smpp.BindTransmitter: "bind_transmitter_resp ESME_RALYBND", smpp.SubmitSM: "submit_sm_resp ESME_RINVBNDSTS",
		smpp.QuerySM: "query_sm_resp ESME_RINVBNDSTS", smpp.EnquireLink: "enquire_link_resp", smpp.Outbind: "generic_nack ESME_RINVCMDID",
		smpp.DeliverSM: "generic_nack ESME_RINVCMDID", 0x111: "generic_nack ESME_RINVCMDID", smpp.GenericNack: "", smpp.DeliverSM.Response(): "",
	} {
		e.expect(e.send(&smpp.PDU{Command: command}), want)
	}
	if e.expect(e.send(&smpp.PDU{Command: smpp.Unbind}), "unbind_resp"); !e.closed {
		t.Error("the connection outlasts unbind")
	}
	if e = connect(t, r).bind(smpp.BindTransceiver, 0x33); e.got[0].Options != nil {
		t.Error("a client of 3.3 gets optional parameters")
	}
	if e.expect(e.sendOctets([]byte("GET / HTTP/1.1\r\n\r\n")), "generic_nack ESME_RINVCMDLEN"); !e.closed {
		t.Error("the connection outlasts a wrong length")
	}

	idle, silent := connect(t, r), connect(t, r).bind(smpp.BindTransceiver, 0x34)
	r.Do("wait 90s")
	if silent.expect(silent.got, "bind_transceiver_resp, enquire_link"); !idle.closed || !silent.closed {
		t.Errorf("closed: one that never binds, %v; one that falls silent, %v", idle.closed, silent.closed)
	}
}

func TestSMPPRefusesWhatItCannotSend(t *testing.T) {
	e := connect(t, newSMPPRig(t)).bind(smpp.BindTransceiver, 0x34)
	for want, change := range map[smpp.Status]func(*smpp.PDU){
		smpp.InvalidSource:         func(p *smpp.PDU) { p.Source.Digits = "far too long a name" },
		smpp.InvalidSourceTON:      func(p *smpp.PDU) { p.Source.TON = 9 },
		smpp.InvalidDestination:    func(p *smpp.PDU) { p.Destination.Digits = "alice" },
		smpp.InvalidDestinationNPI: func(p *smpp.PDU) { p.Destination.NPI = 99 },
		smpp.InvalidClass:          func(p *smpp.PDU) { p.Class = smpp.ModeTransaction },
		smpp.InvalidPriority:       func(p *smpp.PDU) { p.Priority = 4 },
		smpp.InvalidSchedule:       func(p *smpp.PDU) { p.Schedule = "soon" },
		smpp.InvalidExpiry:         func(p *smpp.PDU) { p.Validity = "010101000000000+" },
		smpp.InvalidServiceType:    func(p *smpp.PDU) { p.ServiceType = "too long" },
		smpp.QueueFull: func(p *smpp.PDU) {
			p.Message, p.Options = nil, []smpp.Option{{Tag: smpp.TagPayload, Value: bytes.Repeat([]byte("a"), 41*153)}}
		},
	} {
		e.expect(e.send(toAlice("x", change)), "submit_sm_resp "+want.String())
	}
	e.expectValue("smsc1.accepted", "0")
}

func TestSMPPLongMessagesAndReceipts(t *testing.T) {
	e := connect(t, newSMPPRig(t)).bind(smpp.BindTransceiver, 0x34)
	for number, text := range []string{"by ", "header"} {
		e.send(toAlice("\x05\x00\x03\x07\x02"+string(rune(number+1))+text, func(p *smpp.PDU) { p.Class = smpp.HasHeader }))
	}
	e.expectValue("alice.inbox.last", "by header")
	for number, text := range []string{"by ", "s\xe9r"} {
		e.send(toAlice(text, func(p *smpp.PDU) {
			p.Coding, p.Options = smpp.CodingLatin1, []smpp.Option{
				smpp.IntOption(smpp.TagSARReference, 300), smpp.IntOption(smpp.TagSARTotal, 2), smpp.IntOption(smpp.TagSARNumber, uint32(number+1)),
			}
		}))
	}
	e.expectValue("alice.inbox.last", "by sér")

	long := strings.Repeat("0123456789", 40)
	dataSM := func(p *smpp.PDU) {
		p.Command, p.Registered, p.Options = smpp.DataSM, smpp.ReceiptAlways, []smpp.Option{{Tag: smpp.TagPayload, Value: []byte(long)}}
	}
	got := e.send(toAlice("", dataSM))
	e.expect(got, "data_sm_resp, deliver_sm")
	e.expectValue("alice.inbox.last", long)
	form := regexp.MustCompile(`^id:5 sub:001 dlvrd:001 submit date:\d{10} done date:\d{10} stat:DELIVRD err:000 text:01234567890123456789$`)
	if got[0].MessageID != "5" || !form.Match(got[1].Message) || got[1].Source.Digits != "99910100001" {
		t.Errorf("message %s has the receipt %q from %v", got[0].MessageID, got[1].Message, got[1].Source)
	}

	e.Do("detach alice")
	e.expect(e.send(toAlice("", func(p *smpp.PDU) { dataSM(p); p.Class = smpp.ModeTransaction })), "data_sm_resp ESME_RDELIVERYFAILURE")
	for _, text := range []string{"old", "new"} {
		e.send(toAlice(text, func(p *smpp.PDU) { p.Replace = 1 }))
	}
	e.expectValue("smsc1.alice.stored", "1")
	e.expect(e.send(toAlice("", func(p *smpp.PDU) { p.Command = smpp.CancelSM })), "cancel_sm_resp")
	e.expectValue("smsc1.alice.stored", "0")
}

func TestSMPPWindowAndAStalledAccount(t *testing.T) {
	r := newSMPPRig(t)
	first := connect(t, r).bind(smpp.BindReceiver, 0x34)
	first.got = nil
	r.Do("sms alice 1234 1", "sms alice 1234 2", "sms alice 1234 3")
	first.expect(first.got, "deliver_sm, deliver_sm")
	first.expect(first.send(first.got[1].Answer(smpp.OK)), "deliver_sm")
	first.conn.Close("it has crashed")
	second := connect(t, r).bind(smpp.BindReceiver, 0x34)
	if second.expect(second.got, "bind_receiver_resp, deliver_sm, deliver_sm"); string(second.got[1].Message)+string(second.got[2].Message) != "13" {
		t.Errorf("the next receiver gets %s and %s", second.got[1].Message, second.got[2].Message)
	}

	for range 8 {
		r.Do("sms alice 1234 more")
	}
	if result := r.Try("sms alice 1234 beyond"); result.Outcome != "sm-DeliveryFailure" {
		t.Errorf("an account takes more than its share of the store: %+v", result)
	}
	r.Do("sms alice 5599 other", "sms alice alice note")
}

func FuzzSMPPSession(f *testing.F) {
	f.Add(toAlice("hi", func(p *smpp.PDU) { p.Registered, p.Schedule = 1, smpp.Relative(2e9) }).Encode(), (&smpp.PDU{Command: smpp.CancelSM, MessageID: "1"}).Encode())
	f.Add(toAlice("hi", func(p *smpp.PDU) { p.Destination.Digits = "1234" }).Encode(), (&smpp.PDU{Command: smpp.DeliverSM.Response(), Sequence: 1}).Encode())
	f.Fuzz(func(t *testing.T, first, second []byte) {
		e := connect(t, newSMPPRig(t)).bind(smpp.BindTransceiver, 0x34)
		e.sendOctets(first)
		e.sendOctets(second)
		e.Do("wait 2m")
		e.ExpectNothingOpen()
	})
}
