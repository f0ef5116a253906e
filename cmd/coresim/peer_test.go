//go:build unix

package main

import (
	"bufio"
	"crypto/aes"
	"crypto/subtle"
	"encoding/binary"
	"encoding/hex"
	"io"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"coresim/stack/gsmmap"
	"coresim/stack/m3ua"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

// peerNetwork has a real VLR, which a peer plays, and a real SGSN.
const peerNetwork = `version: 1
plmns:
  home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
links:
  lab: {listen: "tcp://127.0.0.1:0"}
nodes:
  hlr1:  {type: hlr,  pc: 101, gt: "99910000001"}
  eir1:  {type: eir,  pc: 102, gt: "99910000002"}
  vlr1:  {type: vlr,  pc: 111, gt: "99910000011"}
  msc1:  {type: msc,  pc: 112, gt: "99910000012", vlr: vlr1}
  smsc1: {type: smsc, pc: 161, gt: "99910000061"}
  dut:   {type: vlr,  pc: 900, gt: "` + peerTitle + `", via: lab}
  gsn:   {type: sgsn, pc: 901, gt: "99910000901", via: lab}
cells:
  a1: {msc: msc1, lac: 100, ci: 1}
profile: {ki: ` + testKi + `, opc: ` + testOPc + `}
subscribers:
  - {name: alice, imsi: "001010000000001", msisdn: "99910100001"}
  - {name: bob,   imsi: "001010000000002", msisdn: "99910100002"}
  - {name: crowd, imsi: "001010010000000", msisdn: "9991020000000", count: 10000000}
`

const (
	peerTitle       = "99910000900"
	testKi, testOPc = "465b5ce8b199b49faa5f0a2ee238a6bc", "cd63cb71954a9f4e48a5994e37a02baf"
)

// peer is the equipment of peerNetwork. It has the codecs and no state machine, so a test sees just what was sent.
type peer struct {
	t      *testing.T
	conn   net.Conn
	in     *bufio.Reader
	resets []mtp.PointCode // to which reset has been sent
}

// dialPeer returns once the link is up.
func dialPeer(t *testing.T, s *served) *peer {
	t.Helper()
	conn, err := net.Dial("tcp", strings.TrimPrefix(s.Links["lab"], "tcp://"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(2 * time.Minute)) // only ends a test that has failed
	p := &peer{t: t, conn: conn, in: bufio.NewReader(conn)}
	p.exchange(m3ua.ASPUp, m3ua.ASPUpAck)
	p.exchange(m3ua.ASPActive, m3ua.ASPActiveAck)
	return p
}

func (p *peer) must(b []byte, err error) []byte {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
	return b
}

// exchange sends a management message, and waits for its answer. No DATA may come first.
func (p *peer) exchange(request, answer m3ua.Kind) {
	p.t.Helper()
	_, _ = p.conn.Write(p.must(m3ua.Message{Kind: request}.Append(nil))) // the read fails too
	for kind, b := p.read(); kind != answer; kind, b = p.read() {
		if b == nil || kind == m3ua.DATA {
			p.t.Fatalf("instead of %v came % x", answer, b)
		}
	}
}

// read returns no message once the connection has ended.
func (p *peer) read() (m3ua.Kind, []byte) {
	header, err := p.in.Peek(m3ua.HeaderLength)
	if err != nil {
		return 0, nil
	}
	b := make([]byte, binary.BigEndian.Uint32(header[4:]))
	if _, err := io.ReadFull(p.in, b); err != nil {
		return 0, nil
	}
	return m3ua.Kind(binary.BigEndian.Uint16(b[2:])), b
}

// begin invokes an operation at the HLR, or moForwardSM at the SMSC.
func (p *peer) begin(id int, context gsmmap.ContextID, op gsmmap.OpCode, arg gsmmap.Value) {
	p.send(op == gsmmap.MOForwardSM.Code(), &tcap.Message{
		Type: tcap.Begin, OTID: tcap.TransactionID{Value: uint32(id), Len: 4},
		Dialogue:   tcap.DialoguePortion{PDU: tcap.DialogueRequest, Version: tcap.Version1, Context: context.Newest().OID()},
		Components: []tcap.Component{{Type: tcap.Invoke, InvokeID: 1, Code: tcap.Code{Local: int32(op)}, Parameter: p.must(gsmmap.Append(nil, arg))}},
	})
}

func (p *peer) send(toSMSC bool, m *tcap.Message) {
	to, called := mtp.PointCode(101), sccp.Address{SSN: sccp.SSNHLR, Title: sccp.E164("99910000001")}
	if toSMSC {
		to, called = 161, sccp.Address{SSN: sccp.SSNMSC, Title: sccp.E164("99910000061")}
	}
	udt := sccp.Message{Type: sccp.UDT, Class: 1, Called: called, Calling: sccp.Address{SSN: sccp.SSNVLR, Title: sccp.E164(peerTitle)}, Data: p.must(m.Append(nil))}
	transfer := mtp.Message{OPC: 900, DPC: to, SI: mtp.ServiceSCCP, Data: p.must(udt.Append(nil, mtp.ITU))}
	_, _ = p.conn.Write(p.must(m3ua.AppendData(nil, transfer, m3ua.Envelope{}))) // serve may have been killed
}

// next returns the next TCAP message, or nil once the connection has ended. It takes subscriber data, and notes resets.
func (p *peer) next() *tcap.Message {
	kind, b := p.read()
	for ; kind != m3ua.DATA; kind, b = p.read() {
		if b == nil {
			return nil
		}
	}
	transfer, _, err := m3ua.ParseData(b)
	p.must(nil, err)
	carrier, err := sccp.Parse(transfer.Data, mtp.ITU)
	p.must(nil, err)
	m := new(tcap.Message)
	p.must(nil, tcap.Decode(carrier.Data, m))
	for _, c := range m.Components {
		switch op := gsmmap.OpCode(c.Code.Local); {
		case c.Type == tcap.Invoke && op == gsmmap.OpReset:
			p.resets = append(p.resets, transfer.DPC)
		case c.Type == tcap.Invoke && op == gsmmap.OpInsertSubscriberData:
			p.send(false, &tcap.Message{Type: tcap.Continue, OTID: m.DTID, DTID: m.OTID, Components: []tcap.Component{{Type: tcap.ReturnResultLast, InvokeID: c.InvokeID}}})
		}
	}
	return m
}

// answer returns the outcome of the next dialogue to end, with its id; nil once the connection has ended.
func (p *peer) answer() (id int, outcome *tcap.Component) {
	for m := p.next(); m != nil; m = p.next() {
		if i := slices.IndexFunc(m.Components, func(c tcap.Component) bool { return c.Type != tcap.Invoke }); m.Type == tcap.End && i >= 0 {
			return int(m.DTID.Value), &m.Components[i]
		}
	}
	return 0, nil
}

// sqnIn uncovers the sequence number of the one vector in a result, by f5 of TS 35.206.
func (p *peer) sqnIn(result *tcap.Component) uint64 {
	var res gsmmap.SendAuthenticationInfoRes
	_, err := gsmmap.Decode(result.Parameter, &res)
	p.must(nil, err)
	vector, opc := res.AuthenticationSetList.QuintupletList[0], p.must(hex.DecodeString(testOPc))
	cipher, _ := aes.NewCipher(p.must(hex.DecodeString(testKi)))
	b := make([]byte, aes.BlockSize)
	subtle.XORBytes(b, vector.RAND, opc)
	cipher.Encrypt(b, b)
	subtle.XORBytes(b, b, opc)
	b[15] ^= 1
	cipher.Encrypt(b, b)
	subtle.XORBytes(b, b, opc)
	subtle.XORBytes(b, b, vector.AUTN)
	return binary.BigEndian.Uint64(b) >> 16
}
