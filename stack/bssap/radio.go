package bssap

import (
	"fmt"

	"coresim/internal/kernel/tree"
	"coresim/stack/internal/enum"
)

// ChannelUse is what a radio channel is for.
type ChannelUse uint8

// UseSpeech is the only use that the nodes ask for.
const UseSpeech ChannelUse = 1

// String returns a name such as "speech", or the number.
func (u ChannelUse) String() string {
	return enum.OrHex(u, map[ChannelUse]string{UseSpeech: "speech", 2: "data", 3: "signalling"})
}

// ChannelType is the radio channel that a connection needs (TS 48.008, 3.2.2.11).
type ChannelType struct {
	Use       ChannelUse
	Rate      uint8  // the channel rate and type: 8 is full rate, 9 half rate
	Permitted []byte // the speech versions or data rates, as coded; at least one octet
}

// SpeechChannel returns a full rate channel for the first version of speech, which every BSS has.
func SpeechChannel() ChannelType { return ChannelType{UseSpeech, 0x08, []byte{0x01}} }

func (c ChannelType) octets() ([]byte, error) {
	b := append([]byte{byte(c.Use), c.Rate}, c.Permitted...)
	return b, atLeast(b, 3)
}

func (c *ChannelType) parse(b []byte) error {
	if err := atLeast(b, 3); err != nil {
		return err
	}
	*c = ChannelType{ChannelUse(b[0] & 0x0f), b[1], b[2:]}
	return nil
}

func (c ChannelType) node(Payloads) *tree.Node {
	return tree.NewMap("", tree.NewStringer("use", c.Use), tree.NewInt("rate", c.Rate), tree.NewHex("permitted", c.Permitted))
}

// Algorithms is a set of ciphering algorithms: bit n stands for A5/n.
type Algorithms uint8

// NoCiphering is A5/0.
const NoCiphering Algorithms = 1 << 0

// Encryption is how the new channel may be ciphered (TS 48.008, 3.2.2.10). The zero value is sent
// as NoCiphering.
type Encryption struct {
	Permitted Algorithms
	Key       []byte // Kc, which all but NoCiphering need
}

func (e Encryption) octets() ([]byte, error) {
	if e.Permitted > NoCiphering && len(e.Key) == 0 {
		return nil, invalid("ciphering is permitted, but there is no key")
	}
	return append([]byte{byte(max(e.Permitted, NoCiphering))}, e.Key...), nil
}

func (e *Encryption) parse(b []byte) error {
	if err := atLeast(b, 1); err != nil {
		return err
	}
	*e = Encryption{Algorithms(b[0]), b[1:]}
	return nil
}

func (e Encryption) node(Payloads) *tree.Node {
	permitted := tree.NewList("permitted")
	for bit := range 8 {
		if e.Permitted>>bit&1 != 0 {
			permitted.Add(tree.NewString("", fmt.Sprint("A5/", bit)))
		}
	}
	n := tree.NewMap("", permitted)
	if len(e.Key) > 0 {
		n.Add(secretNode("key"))
	}
	return n
}

// Classmark is what a phone can do: one octet of classmark 1, or two or three of classmark 2
// (TS 24.008, 10.5.1.5 and 10.5.1.6).
type Classmark []byte

// PlainClassmark returns classmark 2 of a Release 99 phone of power class 4, with A5/1, A5/3 and
// short messages.
func PlainClassmark() Classmark { return Classmark{0x53, 0x18, 0x02} }

// field is either of the two elements, of which a message has one.
func (c *Classmark) field() field {
	f := mandatory(idClassmark2, "classmark", c)
	if f.ids = []ElementID{idClassmark2, idClassmark1}; len(*c) == 1 {
		f.ids = f.ids[1:]
	}
	return f
}

func (c Classmark) octets() ([]byte, error)  { return c, atLeast(c, 1) }
func (c Classmark) node(Payloads) *tree.Node { return tree.NewHex("", c) }

func (c *Classmark) parse(b []byte) error {
	*c = b
	return atLeast(b, 1)
}

// Layer3 is a message for the phone, which the core network passes on unread (TS 48.008, 3.2.2.24).
type Layer3 []byte

func (l Layer3) octets() ([]byte, error) { return l, atLeast(l, 1) }

func (l *Layer3) parse(b []byte) error {
	*l = b
	return atLeast(b, 1)
}

func (l Layer3) node(Payloads) *tree.Node {
	c, err := l.RadioCommand()
	if err != nil {
		return tree.NewHex("", l)
	}
	n := tree.NewMap("", tree.NewString("message", "RR Handover Command"), tree.NewInt("bcch", c.BCCH),
		tree.NewInt("ncc", c.NCC), tree.NewInt("bcc", c.BCC), tree.NewInt("channel", c.Channel),
		tree.NewInt("timeslot", c.Timeslot), tree.NewInt("training", c.Training))
	if c.Hopping {
		n.Add(tree.NewInt("maio", c.Frequency>>6), tree.NewInt("hsn", c.Frequency&0x3f))
	} else {
		n.Add(tree.NewInt("arfcn", c.Frequency))
	}
	return n.Add(tree.NewInt("reference", c.Reference), tree.NewInt("power", c.Power), hexIfAny("rest", c.Rest))
}

// RadioCommand is the Handover Command of radio resource management, which tells a phone its new
// channel (TS 44.018, 9.1.15).
type RadioCommand struct {
	BCCH     uint16 // the new cell's beacon, an ARFCN up to 1023
	NCC, BCC uint8  // its colour codes, up to 7
	Channel  uint8  // the channel type and TDMA offset; zero is sent as 1, a full rate traffic channel
	Timeslot uint8  // up to 7
	Training uint8  // the training sequence, up to 7
	Hopping  bool
	// Frequency is the channel's ARFCN or, when hopping, MAIO and HSN in six bits each.
	Frequency uint16
	Reference uint8  // which the phone sends in its access bursts
	Power     uint8  // the power command and access type
	Rest      []byte // optional elements, as coded
}

const (
	rrHandoverCommand = 0x2b
	radioCommandSize  = 9
	maxARFCN          = 1023
	hoppingBit        = 0x10
)

func frequencyMask(hopping bool) uint16 {
	if hopping {
		return 1<<12 - 1
	}
	return maxARFCN
}

// Layer3 encodes the command.
func (c RadioCommand) Layer3() (Layer3, error) {
	if c.BCCH > maxARFCN || c.Frequency > frequencyMask(c.Hopping) || c.Channel > 31 || max(c.NCC, c.BCC, c.Timeslot, c.Training) > 7 {
		return nil, fmt.Errorf("RR Handover Command: %w", invalid("a field of %+v is out of its range", c))
	}
	return append(Layer3{
		protocolRR, rrHandoverCommand,
		byte(c.BCCH>>8)<<6 | c.NCC<<3 | c.BCC, byte(c.BCCH), // 10.5.2.2
		max(c.Channel, 1)<<3 | c.Timeslot, c.Training<<5 | enum.Flag(c.Hopping, hoppingBit) | byte(c.Frequency>>8), byte(c.Frequency), // 10.5.2.5a
		c.Reference, c.Power,
	}, c.Rest...), nil
}

// RadioCommand decodes l, if it is a Handover Command for GSM.
func (l Layer3) RadioCommand() (RadioCommand, error) {
	if len(l) < radioCommandSize || l[0] != protocolRR || l[1] != rrHandoverCommand {
		return RadioCommand{}, fmt.Errorf("layer 3 information: %w", invalid("it is not a whole RR Handover Command"))
	}
	hopping := l[5]&hoppingBit != 0
	return RadioCommand{
		BCCH: uint16(l[2]>>6)<<8 | uint16(l[3]), NCC: l[2] >> 3 & 7, BCC: l[2] & 7,
		Channel: l[4] >> 3, Timeslot: l[4] & 7, Training: l[5] >> 5,
		Hopping: hopping, Frequency: (uint16(l[5])<<8 | uint16(l[6])) & frequencyMask(hopping),
		Reference: l[7], Power: l[8], Rest: l[radioCommandSize:],
	}, nil
}
