package input

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"coresim/internal/kernel/tree"
)

const (
	maxProblems      = 50  // shown for one file; the rest are counted
	maxProblemLength = 600 // characters
	keyDigits        = 24  // the shortest run of hex digits that is taken for a secret key
	maxHinted        = 200 // see Flooded
)

// Problems collects what is wrong with one file, so that the user sees it all at once. The zero
// value serves for input that is not a file, such as a command's options.
type Problems struct {
	File string

	list     []problem // the first by line, in order
	count    int       // without repeats
	added    int       // with them
	included []*Problems
	cuts     map[*tree.Node]string
}

type problem struct {
	line    int
	message string
}

// keyLike matches a long run of hex digits. A slip can put a secret key anywhere, in a key's name
// or in the wrong column, so no message may quote one.
var keyLike = regexp.MustCompile(fmt.Sprintf(`[[:xdigit:]](?:[ :-]?[[:xdigit:]]){%d,}`, keyDigits-1))

func hideKeys(text string) string {
	digits := 0
	for _, r := range text {
		if unicode.Is(unicode.ASCII_Hex_Digit, r) {
			digits++
		}
	}
	if digits < keyDigits { // most text is spared the slow search
		return text
	}
	return keyLike.ReplaceAllString(text, "(hidden)")
}

// Add records a problem at a line, or with the whole file if line is 0.
func (p *Problems) Add(line int, format string, args ...any) {
	p.added++
	at, _ := slices.BinarySearchFunc(p.list, line+1, func(q problem, line int) int { return cmp.Compare(q.line, line) })
	if at == maxProblems {
		p.count++
		return
	}
	args = slices.Clone(args)
	for i, arg := range args {
		if text, ok := arg.(string); ok { // before the format cuts a key too short to be known for one
			args[i] = hideKeys(text[:min(len(text), utf8.UTFMax*maxProblemLength)])
		}
	}
	message := hideKeys(fmt.Sprintf(format, args...))
	if runes := []rune(message); len(runes) > maxProblemLength {
		message = string(runes[:maxProblemLength]) + "..."
	}
	if q := (problem{line, message}); !slices.Contains(p.list, q) {
		p.count++
		p.list = slices.Insert(p.list, at, q)
		p.list = p.list[:min(len(p.list), maxProblems)]
	}
}

// Include returns a collector for a file that this one names. Its problems follow this file's.
func (p *Problems) Include(file string) *Problems {
	other := &Problems{File: file}
	p.included = append(p.included, other)
	return other
}

// Flooded reports whether there are so many problems that the next is unlikely to be shown, and not
// worth a search of every name for a suggestion.
func (p *Problems) Flooded() bool { return p.total() >= maxHinted }

// total returns the number of problems so far, with those of included files.
func (p *Problems) total() int {
	count := p.count
	for _, other := range p.included {
		count += other.total()
	}
	return count
}

// Err returns nil, or an error of one line a problem, "file:line: message", in line order.
func (p *Problems) Err() error {
	if p.total() == 0 {
		return nil
	}
	return errors.New(strings.Join(p.appendLines(nil), "\n"))
}

func (p *Problems) appendLines(lines []string) []string {
	for _, q := range p.list {
		lines = append(lines, tree.Printable(p.place(q.line)+q.message))
	}
	if more := p.count - len(p.list); more > 0 {
		lines = append(lines, tree.Printable(fmt.Sprintf("%sand %d more", p.place(0), more)))
	}
	for _, other := range p.included {
		lines = other.appendLines(lines)
	}
	return lines
}

func (p *Problems) place(line int) string {
	switch {
	case p.File == "":
		return ""
	case line == 0:
		return p.File + ": "
	}
	return fmt.Sprintf("%s:%d: ", p.File, line)
}
