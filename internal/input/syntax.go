package input

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"sort"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"coresim/internal/kernel/tree"
)

// maxSearchedSize is the largest text in which a syntax error is placed by parsing it again and again.
const maxSearchedSize = 1 << 20

var (
	// harmlessTabs matches the indentation of an empty line or a comment, where the parser refuses a tab.
	harmlessTabs = regexp.MustCompile(`(?m)^ *\t[ \t]*(#|$)`)
	parserError  = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`)
	// anchorName is left out of a message, since it may be a password that starts with *.
	anchorName = regexp.MustCompile(` '.*' referenced`)
)

// syntaxAdvice pairs a part of the parser's message with what most often causes it.
var syntaxAdvice = [][2]string{
	{"mapping values are not allowed", `check the indentation, and put text that holds ": " in quotes`},
	{"expected key", "check the indentation, and that quotes enclose the whole value"},
	{"expected '-'", "check the indentation, and that quotes enclose the whole value"},
	{"expected ':'", `write "key: value", with a space after the colon`},
	{"expected ',' or", "look for a missing comma, bracket or quote"},
	{"end of stream", "a quote is not closed"},
	{"unknown escape", "write a backslash twice, or use single quotes"},
	{"hexdecimal", "write a backslash twice, or use single quotes"},
	{"unknown anchor", "put text that starts with * in quotes"},
	{"alphabetic or numeric", "put text that starts with * or & in quotes"},
	{"comment or line break", "put text that starts with > or | in quotes"},
	{"cannot start any token", "put text that starts with @, % or ` in quotes"},
}

// parseDocuments returns the first two documents that are not empty.
func parseDocuments(text []byte) ([]*yaml.Node, error) {
	var docs []*yaml.Node
	for decoder := yaml.NewDecoder(bytes.NewReader(text)); len(docs) < 2; {
		doc := new(yaml.Node)
		if err := decoder.Decode(doc); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if len(doc.Content) > 0 && doc.Content[0].ShortTag() != "!!null" {
			docs = append(docs, doc)
		}
	}
	return docs, nil
}

func (p *Problems) addSyntaxError(text []byte, err error) {
	parts := parserError.FindStringSubmatch(err.Error())
	line, _ := strconv.Atoi(parts[1])
	if len(text) <= maxSearchedSize {
		line = firstLineToFail(text, err)
	}
	if bytes.HasPrefix(bytes.TrimSpace(text), []byte("```")) {
		p.Add(line, "this is a fence of Markdown; remove it, and the one at the end")
		return
	}
	if p.addIndentationErrors(text, line) {
		return
	}
	message := anchorName.ReplaceAllString(parts[2], "")
	for _, advice := range syntaxAdvice {
		if strings.Contains(message, advice[0]) {
			message += "; " + advice[1]
			break
		}
	}
	p.Add(line, "not valid YAML: %s", tree.Printable(message))
}

// firstLineToFail returns the fewest lines of text that give the same error. The parser's own line
// is often that of the enclosing block, or absent.
func firstLineToFail(text []byte, want error) int {
	var ends []int
	end := 0
	for line := range bytes.Lines(text) {
		end += len(line)
		ends = append(ends, end)
	}
	return 1 + sort.Search(len(ends)-1, func(i int) bool {
		_, err := parseDocuments(text[:ends[i]])
		return err != nil && err.Error() == want.Error()
	})
}

// addIndentationErrors blames the first line that is laid out with anything but spaces, if the
// parser got as far as that line.
func (p *Problems) addIndentationErrors(text []byte, failed int) bool {
	number := 0
	for line := range bytes.Lines(text) {
		if number++; number > failed+1 {
			break
		}
		switch line = bytes.TrimLeft(line, " -"); {
		case bytes.HasPrefix(line, []byte("\t")):
			p.Add(number, "this line is indented with a tab, which YAML forbids; use spaces")
			return true
		case bytes.HasPrefix(line, []byte("\u00a0")) || bytes.Contains(line, []byte(":\u00a0")):
			p.Add(number, "this line has no-break spaces where YAML needs ordinary ones")
			return true
		}
	}
	return false
}
