package input

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// western is what Western text has beyond ASCII, by and large.
const western = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœÀÄÅÆÇÈÉÑÖØÜ€£¥¤§°¡¿«»“”„‘’–—…•©®™\u00a0"

const codePageAdvice = "is neither UTF-8 nor Windows-1252; save the file as UTF-8"

// codePageError places text that is in some other code page.
type codePageError struct{ line int }

func (e codePageError) Error() string { return fmt.Sprintf("line %d %s", e.line, codePageAdvice) }

// fromWindows1252 keeps what is UTF-8, so that a word pasted from an old editor does not garble the
// rest. Text in another code page cannot be told for certain, but it shows as words that no Western
// language has; those are refused, except in a comment.
func fromWindows1252(data []byte) ([]byte, error) {
	out := make([]byte, 0, len(data)+len(data)/8)
	for comment := false; len(data) > 0; {
		size := 0
		for size < len(data) && data[size] >= '@' { // as both bytes of an East Asian character are
			size++
		}
		word := data[:max(size, 1)]
		data = data[len(word):]
		comment = word[0] != '\n' && word[0] != '\r' && (comment || word[0] == '#' && (len(out) == 0 || out[len(out)-1] <= ' '))
		if utf8.Valid(word) {
			out = append(out, word...)
			continue
		}
		var odd bool
		start := len(out)
		out, odd = appendWindows1252(out, word)
		if !comment && (odd || looksEastAsian(word, out[start:], data) || looksCyrillic(word)) {
			return nil, codePageError{1 + bytes.Count(unixLines(out), []byte("\n"))}
		}
	}
	return out, nil
}

// appendWindows1252 also reports whether the word has a byte with no meaning, or a run with rare letters.
func appendWindows1252(out, word []byte) (_ []byte, odd bool) {
	const suspectRun = 4
	run, rare := 0, false
	for len(word) > 0 {
		r, size := utf8.DecodeRune(word)
		if r < utf8.RuneSelf {
			run, rare = 0, false
		} else if run += size; size == 1 {
			r = charmap.Windows1252.DecodeByte(word[0])
			rare = rare || !strings.ContainsRune(western, r)
			odd = odd || r == utf8.RuneError || run >= suspectRun && rare
		}
		out, word = utf8.AppendRune(out, r), word[size:]
	}
	return out, odd
}

// In Shift JIS, GBK, Big5 and the EUC codes a character is two bytes. The first, in every common one, is a
// byte that Windows-1252 has for a sign or a capital; the second is often ASCII.
const firstLead, lastLead = 0x81, 0xd7

// looksEastAsian reports whether a word reads better as pairs of bytes than as the text that Windows-1252
// makes of it. A short word has too few pairs to tell by, so it must be spelt as a Western one.
func looksEastAsian(word, text, following []byte) bool {
	if len(word) == 2 && word[0] >= firstLead || len(word) == 4 && word[0] >= firstLead && word[2] >= firstLead {
		return !isShortWestern(string(text), following) || len(word) == 4 && hasPairs(word) && slices.Min(word) >= utf8.RuneSelf
	}
	return hasPairs(word)
}

// The letters of Windows-1252, as classes of a regular expression.
const smallLetter, capitalLetter = `[a-zß-öø-ÿœšž]`, `[A-ZÀ-ÖØ-ßŒŠŽŸ]`

var (
	// spelt matches letters whose case makes a word, and what may follow one without a space.
	spelt = regexp.MustCompile(`^(` + capitalLetter + `?` + smallLetter + `*|` + capitalLetter + `+)(’[a-z])?[…”“’»®™\x{a0}\]}|_]*$`)
	// ambiguous matches two letters that are a common East Asian character too.
	ambiguous = regexp.MustCompile(`^([À-ÆŒŠŽ].|[À-×][^\x00-\x7f])$`)
	// twoCharacters lists the words, units and marks that Western text has among the pairs.
	twoCharacters = strings.Fields(`år är än ät äh ås åk åh åt ål às ár ær °c °f °n °e °s °w °o ºc µs µm ’s ’t …… —— ––`)
	closers       = map[rune]byte{'“': 0x94, '„': 0x93, '‘': 0x92, '«': 0xbb, '»': 0xab, '¿': '?', '¡': '!'}
)

// isShortWestern takes a mark that opens a quotation or a question for one only if it is closed nearby.
func isShortWestern(word string, following []byte) bool {
	const nearby = 500
	first, size := utf8.DecodeRuneInString(word)
	if closer, opens := closers[first]; opens {
		closed := bytes.IndexByte(following[:min(len(following), nearby)], closer) >= 0
		return spelt.MatchString(word[size:]) && (closed || strings.ContainsAny(word[size:], "”“’»") && len([]rune(word)) > 2)
	}
	return slices.Contains(twoCharacters, strings.ToLower(word)) || unicode.IsLetter(first) && spelt.MatchString(word) && !ambiguous.MatchString(word)
}

// hasPairs reports whether a word has enough pairs of bytes that are common characters.
func hasPairs(word []byte) bool {
	const apostrophe = 0x92
	pairs, high, letters := 0, 0, 0 // high counts the pairs with no ASCII in them
	for i := 0; i < len(word); i++ {
		switch b := word[i]; {
		case b < utf8.RuneSelf:
			if b|0x20 >= 'a' && b|0x20 <= 'z' {
				letters++
			}
		case b < firstLead || b > lastLead || i+1 == len(word):
			return false
		case b == apostrophe && i > 0 && word[i-1] < utf8.RuneSelf && word[i+1] >= 'a' && word[i+1] <= 'z':
			return false
		case letters > 0 && strings.ContainsRune("ÀÄÅÆÇÈÉÑÖ", rune(b)) && word[i+1] >= 'A' && word[i+1] <= 'Z': // a word in capitals
		default:
			pairs, i = pairs+1, i+1
			if word[i] >= utf8.RuneSelf {
				high++
			}
		}
	}
	return pairs > 2 || high > 1 || pairs == 2 && (letters == 0 || high > 0 && word[0] < utf8.RuneSelf && word[len(word)-1] >= utf8.RuneSelf)
}

// looksCyrillic reports whether a word is a capital and several small letters, none of them ASCII.
func looksCyrillic(word []byte) bool {
	const capitals, smallLetters = 0xc0, 0xe0
	return len(word) > 3 && word[0] >= capitals && word[0] < smallLetters && slices.Min(word[1:]) >= smallLetters
}
