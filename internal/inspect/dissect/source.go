package dissect

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"coresim/internal/input"
	"coresim/internal/inspect/capture"
	"coresim/stack/mtp"
)

// maxText bounds hex and other input that is read whole. A capture has no bound.
const maxText = 16 << 20

// Options say what cannot be told from the input.
type Options struct {
	Layer     Layer // guessed if empty; a capture says it itself
	Variant   mtp.Variant
	Parameter *Parameter // what the bytes belong to, which makes the layer LayerMAP
}

// Source gives the messages of a capture or of pasted hex, decoded in order by one Stream.
type Source struct {
	stream  *Stream
	capture *capture.Reader
	ready   []*Message
	runs    [][]byte
	opts    Options
	started bool
	rescued [mtp.China + 1]int
}

// Open reads a capture, a text of hex, or the raw bytes of one message, whichever r holds.
func Open(r io.Reader, opts Options) (*Source, error) {
	in := bufio.NewReader(r)
	magic, _ := in.Peek(capture.MagicLen) // an error comes again below
	if err := capture.Foreign(magic); err != nil && opts.Layer == "" && opts.Parameter == nil {
		return nil, err
	}
	if capture.IsCapture(magic) {
		if opts.Parameter != nil {
			return nil, errors.New("this is a capture, not a bare MAP parameter")
		}
		file, err := capture.NewReader(in)
		if err != nil {
			return nil, err
		}
		return &Source{stream: NewStream(opts.Variant), capture: file}, nil
	}
	data, err := io.ReadAll(io.LimitReader(in, maxText+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxText {
		return nil, fmt.Errorf("this is no pcap or pcapng file, and hex is limited to %d MiB", maxText>>20)
	}
	if text, err := input.Text(data); err == nil {
		if s, err := OpenHex(string(text), opts); err == nil || !isBinary(data, string(text)) {
			return s, err
		}
	}
	if opts.layerOf(data) == "" && !isFrame(data) {
		return nil, fmt.Errorf("this is neither a pcap or pcapng file, nor hex, nor a message: it starts with %x", data[:min(len(data), 8)])
	}
	return newSource([][]byte{data}, opts)
}

// isBinary tells a message's own bytes from a text that is not hex.
func isBinary(data []byte, text string) bool {
	control := func(r rune) bool { return r < ' ' && !unicode.IsSpace(r) }
	return strings.ContainsFunc(text, control) || len(data) > 1 && data[0] == 1 && data[1] == 0
}

var ourJSON = regexp.MustCompile(`^[\s\[]*\{\s*"` + fieldSummary + `"`)

// OpenHex reads hex, as parseHex takes it. The lines are one message, unless each is one by itself.
func OpenHex(text string, opts Options) (*Source, error) {
	if ourJSON.MatchString(text) {
		return nil, errors.New("this is the JSON that decode prints; encode turns it back into hex")
	}
	runs, err := parseHex(text)
	if err != nil {
		return nil, err
	}
	if whole := bytes.Join(runs, nil); len(runs) > 1 && !opts.areMessages(runs, whole) && !opts.endInMessage(runs, whole) {
		runs = [][]byte{whole}
	}
	return newSource(runs, opts)
}

// areMessages reports whether the first line is a whole message, and the rest is not just its tail.
func (o Options) areMessages(runs [][]byte, whole []byte) bool {
	if o.layerOf(runs[0]) == "" {
		return isFrame(runs[0]) && slices.ContainsFunc(runs[1:], isFrame)
	}
	if o.layerOf(runs[0]) == LayerMAP {
		return Guess(runs[0], o.Variant) == LayerMAP
	}
	first := NewStream(o.Variant).Decode(o.layerOf(runs[0]), runs[0])
	switch first.outer {
	case LayerM3UA:
		return first.M3UA != nil
	case LayerTCAP:
		return first.Err == nil || first.TCAP != nil
	case LayerSCCP:
		return first.SCCP != nil && !isWholeSCCP(whole, o.Variant)
	}
	// MTP3 has no length, so only SCCP inside it shows where a message ends.
	return first.SCCP != nil && !isWholeSCCP(whole[first.sccpAt.offset:], o.Variant)
}

// endInMessage reports whether the last line is a sound message while all of them together are not, so that
// a first line that is faulty does not spoil a list.
func (o Options) endInMessage(runs [][]byte, whole []byte) bool {
	sound := func(b []byte) bool {
		layer := o.layerOf(b)
		if layer == "" {
			return isFrame(b)
		}
		m := NewStream(o.Variant).Decode(layer, b)
		return m.Err == nil && (m.M3UA != nil || m.TCAP != nil)
	}
	return sound(runs[len(runs)-1]) && !sound(whole)
}

func isFrame(b []byte) bool {
	_, is := capture.InFrame(b)
	return is
}

func (o Options) layerOf(b []byte) Layer {
	switch {
	case o.Parameter != nil:
		return LayerMAP
	case o.Layer != "":
		return o.Layer
	case isFrame(b):
		return ""
	}
	return Guess(b, o.Variant)
}

func newSource(runs [][]byte, opts Options) (*Source, error) {
	if opts.Layer == LayerMAP && opts.Parameter == nil {
		return nil, errors.New("a bare MAP parameter needs --opcode, and --kind if it is not an argument")
	}
	return &Source{stream: NewStream(opts.Variant), runs: runs, opts: opts}, nil
}

// Many reports whether there can be more than one message. It is meant for before the first Next.
func (s *Source) Many() bool {
	if s.capture != nil || len(s.runs) > 1 {
		return true
	}
	if s.opts.layerOf(s.runs[0]) != "" {
		return false
	}
	messages, _ := capture.InFrame(s.runs[0])
	return len(messages) > 1
}

// Next returns the next message, or io.EOF after the last. A message that cannot be read has its
// own Err; an error from Next is about the input as a whole, and ends it.
func (s *Source) Next() (*Message, error) {
	m, err := s.next()
	if err == nil {
		s.weigh(m)
	}
	return m, err
}

// weigh gives each variant points for the failed messages that it can read.
func (s *Source) weigh(m *Message) {
	if m.partial.sccp == nil && (m.Err == nil || m.outer != LayerMTP3) {
		return
	}
	for v := range s.rescued {
		if other := NewStream(mtp.Variant(v)).Decode(m.outer, m.Bytes); other.Err == nil && other.SCCP != nil {
			// ANSI and China have the same label. The national bit of an address tells them apart.
			if s.rescued[v]++; other.SCCP.Called.National == (mtp.Variant(v) == mtp.ANSI) {
				s.rescued[v]++
			}
		}
	}
}

// Advice says which other variant reads messages that have failed so far, and what of a capture could not
// be shown; or nothing.
func (s *Source) Advice() string {
	var advice []string
	if most := slices.Max(s.rescued[:]); most > 0 {
		advice = append(advice, s.otherVariants(most))
	}
	if s.capture != nil {
		advice = append(advice, s.capture.Omissions()...)
	}
	return strings.Join(advice, ". Also, ")
}

func (s *Source) otherVariants(most int) string {
	var flags []string
	for v, count := range s.rescued {
		if count == most {
			flags = append(flags, "--variant "+variantNames[v])
		}
	}
	return "this looks like another kind of network; try " + strings.Join(flags, " or ")
}

func (s *Source) next() (*Message, error) {
	if s.capture != nil {
		p, err := s.capture.Next()
		if err != nil {
			return nil, err
		}
		return s.stream.feedPacket(p), nil
	}
	for len(s.ready) == 0 { // a frame may have no message
		if len(s.runs) == 0 {
			return nil, io.EOF
		}
		b := s.runs[0]
		s.runs = s.runs[1:]
		if err := s.decode(b); err != nil && !s.started {
			return nil, err
		} else if err != nil { // one bad line does not end a list of messages
			return &Message{Bytes: b, Protocol: unknownProtocol, Err: located("hex", 0, err)}, nil
		}
		s.started = true
	}
	m := s.ready[0]
	s.ready = slices.Delete(s.ready, 0, 1)
	return m, nil
}

func (s *Source) decode(b []byte) error {
	start := fmt.Sprintf("%x", b[:min(len(b), 4)])
	switch layer := s.opts.layerOf(b); {
	case s.opts.Parameter != nil:
		s.ready = append(s.ready, s.opts.Parameter.Decode(b))
	case layer == LayerMAP:
		return fmt.Errorf("%s... is one BER element but no TCAP message; if it is a MAP parameter, give --opcode and --kind", start)
	case layer != "":
		s.ready = append(s.ready, s.stream.Decode(layer, b))
	default:
		messages, framed := capture.InFrame(b)
		for _, p := range messages {
			s.ready = append(s.ready, s.stream.feedPacket(p))
		}
		if !framed {
			return fmt.Errorf("no M3UA, MTP3, SCCP or TCAP message starts with %s; give --layer to see why it is not one", start)
		}
	}
	return nil
}
