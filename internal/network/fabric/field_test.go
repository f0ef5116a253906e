package fabric_test

import (
	"testing"

	"coresim/internal/network"
	"coresim/internal/testkit/fixture"
	"coresim/stack/mtp"
	"coresim/stack/sccp"
	"coresim/stack/tcap"
)

// A gateway asks for Alice's number by USSD, as one in the field does: with her bare IMSI as the destination
// reference, and with padding after TCAP and after SCCP.
func TestAPaddedMessageWithABareIMSIIsServed(t *testing.T) {
	l := newLab(t, listener, "", "", network.Options{})
	b := l.plug(900, vlrAt("99910000900"))
	begin := fixture.Hex("6258 480401020304 6b39 2837 060700118605010101 a02c 602a 80020780 a109060704000001001302",
		"be19 2817 060704000001010101 a00c a00a 8008 00010100000000f1",
		"6c15 a113 020101 02013b 300b 04010f 0406aa510c061b01", "0000")
	udt, err := (&sccp.Message{Type: sccp.UDT, Called: hlrTitle, Calling: vlrAt("99910000900"), Data: begin}).Append(nil, mtp.ITU)
	l.must(err)
	l.must(b.Send(mtp.Message{OPC: 900, DPC: 101, SI: mtp.ServiceSCCP, Data: append(udt, make([]byte, 18)...)}))
	l.until("the HLR answered", func() bool { return len(b.got) > 0 })

	carrier, err := sccp.Parse(b.got[0].Data, mtp.ITU)
	l.must(err)
	var answer tcap.Message
	l.must(tcap.Decode(carrier.Data, &answer))
	if len(answer.Components) != 1 || answer.Components[0].Type != tcap.ReturnResultLast {
		t.Errorf("got %+v", answer)
	}
}
