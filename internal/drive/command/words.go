package command

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Word is one word of a line, with its quotes taken off.
type Word struct {
	Text string
	// Key is what stands before the "=" of a word that has the form of an option: a name outside
	// any quotes. It is empty for other words.
	Key string
}

// Value returns what follows the "=" of a word that has a Key.
func (w Word) Value() string { return w.Text[len(w.Key)+1:] }

var optionKey = regexp.MustCompile(`^[A-Za-z][\w.-]*=`)

// Split cuts a line into words as a shell does, except that "#" is an ordinary character and
// nothing is expanded.
func Split(line string) ([]Word, error) {
	var words []Word
	for line = trimLeft(line); line != ""; {
		w, rest, err := cutWord(line)
		if err != nil {
			return nil, err
		}
		words, line = append(words, w), rest
	}
	return words, nil
}

func trimLeft(s string) string { return strings.TrimLeftFunc(s, unicode.IsSpace) }

// cutWord returns the word that line starts with, and the line from the next word on.
func cutWord(line string) (w Word, rest string, err error) {
	w.Key = strings.TrimSuffix(optionKey.FindString(line), "=")
	var text strings.Builder
	var quote rune
	for line != "" {
		r, size := utf8.DecodeRuneInString(line)
		switch {
		case quote == 0 && unicode.IsSpace(r):
			w.Text = text.String()
			return w, trimLeft(line), nil
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		case quote != 0 && r == quote:
			quote = 0
		case r == '\\' && escapes(quote, line[1:]):
			line = line[1:]
			_, size = utf8.DecodeRuneInString(line)
			fallthrough
		default:
			text.WriteString(line[:size])
		}
		line = line[size:]
	}
	if quote != 0 {
		return Word{}, "", fmt.Errorf("a quote (%c) is not closed; to have one in a text, put the text in quotes of the other kind", quote)
	}
	w.Text = text.String()
	return w, "", nil
}

// escapes reports whether a backslash takes the special meaning from the start of next.
func escapes(quote rune, next string) bool {
	return next != "" && (quote == 0 || quote == '"' && (next[0] == '"' || next[0] == '\\'))
}
