package dissect

import (
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"coresim/internal/kernel/tree"
)

var (
	// What surrounds hex that was copied from source code, a log or a document.
	hexComment     = regexp.MustCompile(`/\*.*?\*/|//.*|#.*|^\s*` + "```" + `[a-z]*\s*$`)
	hexTimestamp   = regexp.MustCompile(`^\W*\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:[.,]\d+)?Z?`)
	pythonBytes    = regexp.MustCompile(`^\s*b(?:'(.*)'|"(.*)")\s*$`)
	hexDeclaration = regexp.MustCompile(`^.*(=|\[\]byte)[^{]*\{`)
	// A label ends in a word that cannot be hex, and is set off more clearly than octets are.
	hexLabel      = regexp.MustCompile(`^.*(?i:[g-wyz])[\w\])]*(?::\s|:$|"\s*:|\s*=)`)
	hexDecoration = strings.NewReplacer("(byte)", " ", "'H", " ", "'h", " ", "H'", " ", "h'", " ", `\x`, " 0x", "0x", " 0x", "0X", " 0x")
)

func separatesHex(r rune) bool {
	return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || strings.ContainsRune(":,;-.|(){}[]<>\\\"'`‘’“”", r)
}

// parseHex reads octets as people paste them: in either case, with any of spaces, colons, commas,
// 0x and quotes, after a label, or as the lines of a dump. It returns the runs of octets that could each be a
// message: one for each line of plain hex, or one for each dump.
func parseHex(text string) ([][]byte, error) {
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00a0", " ").Replace(text), "\n")
	parse := parsePlain
	if rows := withoutProse(lines); isDump(rows) {
		parse, lines = parseDumps, rows
	}
	runs, err := parse(lines)
	if err == nil && len(runs) == 0 {
		err = errors.New("there is no hex in the input")
	}
	return runs, err
}

func parsePlain(lines []string) ([][]byte, error) {
	var runs [][]byte
	var digits []byte
	last := 0
	for i, line := range lines {
		line = fromPython(line)
		for _, around := range []*regexp.Regexp{hexComment, hexTimestamp, hexDeclaration, hexLabel} {
			line = around.ReplaceAllString(line, " ")
		}
		words := strings.FieldsFunc(hexDecoration.Replace(line), separatesHex)
		for j, word := range words {
			group, prefixed := strings.CutPrefix(word, "0x")
			if prefixed && len(group) == 1 {
				group = "0" + group
			}
			if !isHex(group) {
				return nil, fmt.Errorf("line %d: %s is not hex", i+1, quote(word))
			}
			// Only the wrapping of a long line may part the two digits of an octet.
			if digits, last = append(digits, group...), i; len(digits)%2 != 0 && j < len(words)-1 {
				return nil, fmt.Errorf("line %d: %s has an odd number of digits; an octet takes two", i+1, quote(word))
			}
		}
		if len(digits) > 0 && len(digits)%2 == 0 {
			runs, digits = append(runs, mustHex(string(digits))), digits[:0]
		}
	}
	if len(digits) > 0 {
		return nil, fmt.Errorf("line %d: the hex has an odd number of digits; an octet takes two", last+1)
	}
	return runs, nil
}

// fromPython returns the hex of a line that is a Python bytes literal, in which octets that are letters
// stand as such. Without any escape, the literal holds hex itself. Any other line it returns as it is.
func fromPython(line string) string {
	m := pythonBytes.FindStringSubmatch(line)
	if m == nil {
		return line
	}
	rest := m[1] + m[2]
	if !strings.Contains(rest, `\x`) {
		return rest
	}
	var octets []byte
	for rest != "" {
		if strings.HasPrefix(rest, `\'`) {
			rest = rest[1:]
		}
		c, wide, tail, err := strconv.UnquoteChar(rest, 0)
		if err != nil || wide {
			return line
		}
		octets, rest = append(octets, byte(c)), tail
	}
	return hex.EncodeToString(octets)
}

func isHex(s string) bool { return s != "" && strings.Trim(s, "0123456789abcdefABCDEF") == "" }

// mustHex decodes digits that were checked to be hex, and even in number.
func mustHex(digits string) []byte {
	b, _ := hex.DecodeString(digits)
	return b
}

// quote shows a piece of the input in an error.
func quote(s string) string {
	const most = 40
	if runes := []rune(s); len(runes) > most {
		s = string(runes[:most]) + "..."
	}
	return `"` + tree.Printable(s) + `"`
}
