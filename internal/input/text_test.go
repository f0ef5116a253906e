package input

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestText(t *testing.T) {
	for _, c := range [][3]string{
		{"UTF-8 with a mark", "\xef\xbb\xbfa\xc3\xa9\n", "aé\n"},
		{"UTF-16LE", "\xff\xfea\x00\xe9\x00\r\x00\n\x00", "aé\n"},
		{"UTF-16BE", "\xfe\xff\x00a\x00\xe9\x00\n", "aé\n"},
		{"UTF-16LE without a mark", "a\x00\xe9\x00\n\x00", "aé\n"},
		{"UTF-32LE", "\xff\xfe\x00\x00a\x00\x00\x00", "a"},
		{"Windows-1252", "a\xe9 \x80 \xc4\xd6\xdc\xe4\xf6\xfc\xdf\r\n", "aé € ÄÖÜäöüß\n"},
		{"a stray byte in UTF-8", "\xeb \xc3\xb6", "ë ö"},
		{"line ends", "a\rb\r\r\nc\r\n\r\nd\x1a", "a\nb\nc\n\nd"},
		{"Windows-1251", "a\n\xcf\xf0\xe8\xe2\xe5\xf2", "line 2 is neither UTF-8 nor Windows-1252; save the file as UTF-8"},
		{"Windows-1251 in a comment", "a # \xcf\xf0\xe8\xe2", "a # Ïðèâ"},
		{"binary", "\x7fELF\x00\x00", "this is not a text file"},
		{"workbook", "PK\x03\x04", "this is a workbook or an archive, not text; save it as CSV or plain text"},
	} {
		got, err := Text([]byte(c[1]))
		if err != nil {
			got = []byte(err.Error())
		}
		if string(got) != c[2] {
			t.Errorf("%s: got %q, want %q", c[0], got, c[2])
		}
	}
}

func TestReadFile(t *testing.T) {
	const limit = 1 << 20
	path := filepath.Join(t.TempDir(), "f")
	if _, err := ReadFile(path, limit); err == nil || !strings.HasPrefix(err.Error(), path+": ") {
		t.Errorf("a missing file: %v", err)
	}
	if err := os.WriteFile(path, make([]byte, limit+1), 0o600); err != nil {
		t.Fatal(err)
	}
	if data, err := ReadFile(path, limit+1); err != nil || len(data) != limit+1 {
		t.Errorf("at the limit: %d bytes, %v", len(data), err)
	}
	if _, err := ReadFile(path, limit); err == nil || err.Error() != path+": the file is larger than the limit of 1 MiB" {
		t.Errorf("past the limit: %v", err)
	}
}
