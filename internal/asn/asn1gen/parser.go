package asn1gen

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// parser reads the part of X.680 and X.880 that the MAP modules use, and refuses the rest. After
// the first error it stands at the end of its input, which ends every loop.
type parser struct {
	tokens   []token
	at       int
	module   *module
	implicit bool
	err      error
}

func parse(file, source string) (*module, error) {
	tokens, err := lex(file, source)
	if err != nil {
		return nil, err
	}
	p := &parser{tokens: append(tokens, token{line: strings.Count(source, "\n") + 1})}
	p.module = &module{file: file, imports: map[string]string{}}
	p.header()
	for p.until("END") {
		p.assignment()
	}
	return p.module, p.err
}

func (p *parser) peek() string { return p.tokens[p.at].text }

func (p *parser) next() string {
	text := p.peek()
	if text == "" {
		p.fail("the module ends too early")
	} else {
		p.at++
	}
	return text
}

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf("%s:%d: %s", p.module.file, p.tokens[p.at].line, fmt.Sprintf(format, args...))
	}
	p.at = len(p.tokens) - 1
}

func (p *parser) accept(text string) bool {
	if p.peek() != text {
		return false
	}
	p.at++
	return true
}

func (p *parser) expect(texts ...string) {
	for _, text := range texts {
		if !p.accept(text) {
			p.fail("expected %s, found %q", text, p.peek())
		}
	}
}

// until reports whether there is more before the closing token, and takes that when it comes.
func (p *parser) until(closing string) bool { return p.err == nil && !p.accept(closing) }

// skipGroup passes over brackets and all between them.
func (p *parser) skipGroup(opening, closing string) {
	for p.expect(opening); p.until(closing); {
		if p.peek() == opening {
			p.skipGroup(opening, closing)
		} else {
			p.next()
		}
	}
}

func (p *parser) number() int64 {
	text, base := p.peek(), 10
	if binary, ok := strings.CutSuffix(text, "'B"); ok {
		text, base = binary[1:], 2
	}
	n, err := strconv.ParseInt(text, base, 64)
	if err != nil {
		p.fail("expected a number, found %q", p.peek())
	}
	p.next()
	return n
}

// comments returns those after the last token read.
func (p *parser) comments() []string { return p.tokens[max(p.at-1, 0)].comments }

func (p *parser) header() {
	p.module.name = p.next()
	if p.peek() == "{" {
		p.skipGroup("{", "}")
	}
	p.expect("DEFINITIONS")
	if p.implicit = p.accept("IMPLICIT"); p.implicit {
		p.expect("TAGS")
	}
	p.expect("::=", "BEGIN")
	if p.accept("EXPORTS") {
		for p.until(";") {
			p.next()
		}
	}
	if p.accept("IMPORTS") {
		p.imports()
	}
}

func (p *parser) imports() {
	var names []string
	for p.until(";") {
		if !p.accept("FROM") {
			names = append(names, p.next())
			p.accept(",")
			continue
		}
		from := p.next()
		for _, name := range names {
			p.module.imports[name] = from
		}
		if names = nil; p.peek() == "{" {
			p.skipGroup("{", "}")
		}
	}
}

func (p *parser) assignment() {
	name := p.next()
	if p.accept("::=") {
		if p.accept("CLASS") {
			p.skipGroup("{", "}")
			return
		}
		t := p.taggedType()
		t.name = name
		p.module.types = append(p.module.types, t)
		return
	}
	governor := p.next()
	p.accept("IDENTIFIER")
	switch p.expect("::="); {
	case p.err != nil:
	case unicode.IsUpper(rune(name[0])): // a set of information objects
		p.skipGroup("{", "}")
	case governor == "OPERATION":
		p.operation(name)
	case governor == "ERROR":
		p.errorType(name)
	case governor == "OBJECT":
		p.module.values = append(p.module.values, &value{name: name, arcs: p.arcs()})
	default:
		p.module.values = append(p.module.values, &value{name: name, typeName: governor, number: p.number()})
	}
}

func (p *parser) arcs() []int64 {
	var arcs []int64
	for p.expect("{"); p.until("}"); {
		if n, err := strconv.ParseInt(p.next(), 10, 64); err == nil {
			arcs = append(arcs, n)
		}
	}
	return arcs
}

var timerComment = regexp.MustCompile(`^Timer\s+(s|m|ml|l|10)\b`)

func (p *parser) operation(name string) {
	op := &operation{name: name}
	p.expect("{")
	if m := timerComment.FindStringSubmatch(strings.Join(p.comments(), " ")); m != nil {
		op.timer = m[1]
	} else {
		p.fail("%s has no timer", name)
	}
	if p.accept("ARGUMENT") {
		op.argument = p.parameter()
	}
	if op.returnsResult = p.accept("RESULT"); op.returnsResult {
		op.result = p.parameter()
	} else if op.returnsResult = p.accept("RETURN"); op.returnsResult {
		p.expect("RESULT", "TRUE")
	}
	if p.accept("ERRORS") {
		op.errors = p.nameSet()
	}
	if p.accept("LINKED") {
		op.linked = p.nameSet()
	} else if c := p.comments(); len(c) > 1 && strings.HasPrefix(c[0], "LINKED") {
		op.linked = []string{strings.Trim(c[1], " }")} // TS 29.002 has it in a comment
	}
	op.code = p.code()
	p.module.operations = append(p.module.operations, op)
}

func (p *parser) errorType(name string) {
	e := &errorType{name: name}
	if p.expect("{"); p.accept("PARAMETER") {
		e.parameter = p.parameter()
	}
	e.code = p.code()
	p.module.errors = append(p.module.errors, e)
}

// parameter is mandatory unless a comment says otherwise (TS 29.002, 17.1.2).
func (p *parser) parameter() parameter {
	t := p.bareType()
	return parameter{t, slices.ContainsFunc(p.comments(), func(c string) bool { return strings.HasPrefix(c, "optional") })}
}

func (p *parser) nameSet() []string {
	var names []string
	for p.expect("{"); p.until("}"); p.accept("|") {
		names = append(names, p.next())
	}
	return names
}

func (p *parser) code() int64 {
	p.expect("CODE", "local", ":")
	code := p.number()
	p.expect("}")
	return code
}
