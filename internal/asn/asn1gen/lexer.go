package asn1gen

import (
	"fmt"
	"regexp"
	"strings"
)

// token is a word, number, string or symbol, with the comments that follow it. MAP states timers
// and whether a parameter is optional in comments alone.
type token struct {
	text     string
	line     int
	comments []string
}

// lexeme matches white space, a comment (which ends at -- or with its line), or a token.
var lexeme = regexp.MustCompile(`^(?:\s+|--((?:[^-\n]|-[^-\n])*)(?:--|-?\n|-?$)|` +
	`(&?[A-Za-z](?:-?[A-Za-z0-9])*|-?[0-9]+|'[01]*'B|"[^"]*"|::=|\.\.\.?|[{}()\[\],;:|.@]))`)

func lex(file, source string) ([]token, error) {
	var tokens []token
	source = strings.ReplaceAll(source, "\u00a0", " ")
	for line := 1; source != ""; {
		// The match is anchored, and far quicker on one line than on all that is left.
		end := strings.IndexByte(source, '\n') + 1
		if end == 0 {
			end = len(source)
		}
		m := lexeme.FindStringSubmatch(source[:end])
		switch {
		case m == nil:
			return nil, fmt.Errorf("%s:%d: unexpected character %.1q", file, line, source)
		case m[2] != "":
			tokens = append(tokens, token{text: m[2], line: line})
		case m[1] != "" && len(tokens) > 0:
			last := &tokens[len(tokens)-1]
			last.comments = append(last.comments, strings.TrimSpace(m[1]))
		}
		line += strings.Count(m[0], "\n")
		source = source[len(m[0]):]
	}
	return tokens, nil
}
