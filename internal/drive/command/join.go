package command

import (
	"strings"
	"unicode"
)

// Join makes a line of the words that a shell has already taken apart. A single word is a whole line.
func Join(words []string) string {
	if len(words) == 1 {
		return words[0]
	}
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = word
		if word == "" || strings.ContainsAny(word, `'"\`) || strings.ContainsFunc(word, unicode.IsSpace) {
			key := optionKey.FindString(word) // stays outside, so that an option remains one
			quoted[i] = key + "'" + strings.ReplaceAll(word[len(key):], "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
