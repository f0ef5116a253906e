package input

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var byteOrderMark = []byte("\uFEFF")

// Text returns data as UTF-8 with no byte-order mark and with lines that end in LF. It takes UTF-8,
// UTF-16 and UTF-32, and Windows-1252 for what is none of them. It never changes data, and returns
// a part of it where that will do.
func Text(data []byte) ([]byte, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return nil, errors.New("this is a workbook or an archive, not text; save it as CSV or plain text")
	}
	var err error
	if wide := wideEncoding(data); wide != nil {
		data, err = wide.NewDecoder().Bytes(data)
	}
	for bytes.HasPrefix(data, byteOrderMark) {
		data = data[len(byteOrderMark):]
	}
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("this is not a text file")
	}
	if !utf8.Valid(data) {
		if data, err = fromWindows1252(data); err != nil {
			return nil, err
		}
	}
	return unixLines(bytes.TrimSuffix(data, []byte("\x1a"))), nil // DOS ends a file with Ctrl-Z
}

// text is Text for the file that p is about.
func (p *Problems) text(data []byte) (_ []byte, ok bool) {
	text, err := Text(data)
	if foreign, is := errors.AsType[codePageError](err); is {
		p.Add(foreign.line, "this line %s", codePageAdvice)
	} else if err != nil {
		p.Add(0, "%v", err)
	}
	return text, err == nil
}

// wideEncoding recognises UTF-16 and UTF-32 by the byte-order mark, or else UTF-16 by the zero half
// of a first character that is ASCII.
func wideEncoding(data []byte) encoding.Encoding {
	switch start := string(data[:min(len(data), 4)]); {
	case len(start) < 2:
		return nil
	case start == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case start == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case start[:2] == "\xff\xfe" || start[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case start[:2] == "\xfe\xff" || start[0] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// unixLines replaces CRLF, a lone CR, and the CR CR LF of a file that was converted twice.
func unixLines(data []byte) []byte {
	if bytes.IndexByte(data, '\r') < 0 {
		return data
	}
	out := make([]byte, 0, len(data))
	for {
		line, rest, found := bytes.Cut(data, []byte("\r"))
		out = append(out, line...)
		if !found {
			return out
		}
		if !bytes.HasPrefix(rest, []byte("\n")) && !bytes.HasPrefix(rest, []byte("\r\n")) {
			out = append(out, '\n')
		}
		data = rest
	}
}
