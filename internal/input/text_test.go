package input

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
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
		{"Windows-1251 that looks like accents", "\xc8\xe2\xe0\xed,1", "line 1 is neither UTF-8 nor Windows-1252; save the file as UTF-8"},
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

func TestCodePages(t *testing.T) {
	read := func(e encoding.Encoding, word string) (string, error) {
		data, err := e.NewEncoder().String("name,imsi\n" + word + ",1\n")
		if err != nil {
			t.Fatal(word, err)
		}
		text, err := Text([]byte(data))
		return string(text), err
	}
	for e, words := range map[encoding.Encoding]string{
		japanese.ShiftJIS:       "林 原 田 谷 李 田中 山田 鈴木 高橋 中村 東京 森 たろう テスト 山田太郎 Test端末",
		japanese.EUCJP:          "田中 山田 森 たろう",
		simplifiedchinese.GBK:   "李婷 王鑫 婷 张三 李明 王 刘洋 陈 李 测试 Test用户",
		traditionalchinese.Big5: "林 王 吳 王小明 陳 李四 張三 台北",
		korean.EUCKR:            "김철수 이영희 박 서울 홍길동",
	} {
		for word := range strings.FieldsSeq(words) {
			if text, err := read(e, word); err == nil || !strings.HasPrefix(err.Error(), "line 2 ") {
				t.Errorf("%s in %v: read as %q, %v", word, e, text, err)
			}
		}
	}
	for word := range strings.FieldsSeq(`Müller Émile Ça Öl ÉLÈVE ÉTÉ à Größe ação Jääskeläinen Ødegård Þór O’Brien “I’m “Hi” «Ça» «Là» är År él ça µs vlr1’s Œil äöüÄÖÜ René} é]
		L’AÉROPORT l’été ¿Qué ¡Él 20°C £5 €€ …… ±5 Åsa Zoë äöüß SÃO CONCEIÇÃO MÜßIG ÄÄNI RÉPÉTÉE`) {
		if text, err := read(charmap.Windows1252, word); err != nil || !strings.Contains(text, word) {
			t.Errorf("%s: read as %q, %v", word, text, err)
		}
	}
}

func TestAMarkThatIsClosedOpensAWesternWord(t *testing.T) {
	for _, text := range []string{"say: “I am here”", "«À demain»", "¿Y tú?", "¡A comer!", "„O je“", "‘a b’"} {
		data, _ := charmap.Windows1252.NewEncoder().String(text)
		if got, err := Text([]byte(data)); err != nil || string(got) != text {
			t.Errorf("%s: read as %q, %v", text, got, err)
		}
	}
}

// The few that pass are the bytes of a Western word too, such as År in Big5.
func TestNearlyEveryCommonCharacterIsRefusedAlone(t *testing.T) {
	for _, c := range []struct {
		encoding    encoding.Encoding
		first, last int // the codes of the common characters
		passing     int
	}{
		{japanese.ShiftJIS, 0x829f, 0x9872, 6},
		{japanese.EUCJP, 0xa4a1, 0xcfd3, 0},
		{simplifiedchinese.GBK, 0xb0a1, 0xd7f9, 0},
		{traditionalchinese.Big5, 0xa440, 0xc67e, 46},
		{korean.EUCKR, 0xb0a1, 0xc8fe, 0},
	} {
		var passed []string
		all := 0
		for code := c.first; code <= c.last; code++ {
			pair := []byte{byte(code >> 8), byte(code)}
			character, _ := c.encoding.NewDecoder().Bytes(pair)
			r, size := utf8.DecodeRune(character)
			// Some pairs are UTF-8 as they stand, and where codes start at a1, those below are later additions.
			if size != len(character) || !unicode.IsLetter(r) || utf8.Valid(pair) || c.first&0xff == 0xa1 && pair[1] < 0xa1 {
				continue
			}
			all++
			if text, err := Text(append(pair, ",1"...)); err == nil {
				passed = append(passed, string(text[:len(text)-2]))
			}
		}
		if all < 2000 || len(passed) > c.passing {
			t.Errorf("%v: %d of %d pass: %s", c.encoding, len(passed), all, passed)
		}
	}
}

func TestNoPartOfAKeyIsQuoted(t *testing.T) {
	var p Problems
	root, _ := p.YAML([]byte(strings.Repeat("x", 60) + "465b5ce8b199b49faa5f0a2ee238a6bc"))
	root.Fields()
	if err := p.Err(); err == nil || !strings.Contains(err.Error(), "x(hidden)") {
		t.Error(err)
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
