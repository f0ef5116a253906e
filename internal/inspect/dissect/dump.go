package dissect

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// maxRepeated bounds what the lines of "*" in a dump stand for.
const maxRepeated = 1 << 16

var (
	dumpLine = regexp.MustCompile(`^\s*(?:0x)?([[:xdigit:]]{1,8})(:?)(?:(\s+)(.*))?$`)
	// A heading of tshark -x, such as "Frame (192 bytes):", or tcpdump's line about a packet.
	dumpHeading = regexp.MustCompile(`\(\d+ bytes?\):\s*$|^(?:.* )?IP6? \S+ > \S+:`)
	// A field of bits in Wireshark's tree, such as "0000 0001 = Flags".
	dumpBits = regexp.MustCompile(`^[\s01.]+ = `)
	dumpWord = regexp.MustCompile(`\S+`)
)

// isDump reports whether the first line starts with an offset, and not with a group of octets.
func isDump(lines []string) bool {
	for _, line := range lines {
		if strings.TrimSpace(line) == "" || dumpHeading.MatchString(line) {
			continue
		}
		m := dumpLine.FindStringSubmatch(line)
		if m == nil || strings.TrimSpace(m[4]) == "" {
			return false
		}
		offset, colon, gap, group := m[1], m[2], m[3], strings.Fields(m[4])[0]
		zero := strings.Trim(offset, "0") == ""
		if len(offset) < 3 { // as short as an octet
			return zero && colon != "" && isHex(group)
		}
		return colon != "" && strings.HasSuffix(offset, "0") || zero && len(gap) > 1 ||
			len(group) < len(offset) && (zero || len(gap) > 1 && strings.HasSuffix(offset, "0"))
	}
	return false
}

// withoutProse empties the lines of text that come before the dumps and between them, as in a log, a letter
// or Wireshark's own output. It needs a dump that starts at zero to be sure that there is any.
func withoutProse(lines []string) []string {
	starts := func(line string) bool {
		offset := rowOffset(line)
		return offset != "" && strings.Trim(offset, "0") == "" && isDump([]string{line})
	}
	first := slices.IndexFunc(lines, starts)
	if first < 0 {
		return lines
	}
	width := len(rowOffset(lines[first]))
	rows, beforeStart := slices.Clone(lines), false
	for i, line := range slices.Backward(lines) {
		switch text := strings.TrimSpace(line); {
		case len(rowOffset(line)) == width || starts(line):
			beforeStart = starts(line)
		case text == "*" || isHex(strings.ReplaceAll(text, " ", "")): // which may be a message, and must not be lost
		case beforeStart || hexComment.ReplaceAllString(text, "") == "":
			rows[i] = ""
		}
	}
	return rows
}

// rowOffset returns the offset of a line that has one, and after it octets or nothing.
func rowOffset(line string) string {
	m := dumpLine.FindStringSubmatch(line)
	if m == nil || m[4] != "" && len(dumpOctets(m[4])) == 0 || dumpBits.MatchString(line) {
		return ""
	}
	return m[1]
}

// dump is one run of lines from Wireshark, tcpdump, xxd, hexdump or od.
type dump struct {
	octets  []byte
	start   string // the first line's offset
	last    []byte // the octets of the line before
	repeat  bool   // a line of "*" stands for lines like the last
	swapped bool   // the groups are little-endian words
}

func parseDumps(lines []string) ([][]byte, error) {
	var dumps []*dump
	for i, line := range lines {
		m := dumpLine.FindStringSubmatch(line)
		switch text := strings.TrimSpace(line); {
		case text == "" || dumpHeading.MatchString(line):
			continue
		case text == "*" && len(dumps) > 0:
			dumps[len(dumps)-1].repeat = true
			continue
		case m == nil:
			return nil, fmt.Errorf("line %d: %s does not start with an offset, as the lines before it do", i+1, quote(text))
		case len(dumps) == 0 || strings.Trim(m[1], "0") == "":
			// hexdump and od, left to themselves, print offsets of seven digits and 16-bit words.
			words := strings.Fields(m[4])
			dumps = append(dumps, &dump{start: m[1], swapped: len(m[1]) == 7 && len(words) > 0 && len(words[0]) == 4})
		}
		if err := dumps[len(dumps)-1].addLine(m[1], m[4]); err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, err)
		}
	}
	var runs [][]byte
	for _, d := range dumps {
		if len(d.octets) > 0 {
			runs = append(runs, d.octets)
		}
	}
	return runs, nil
}

func (d *dump) addLine(offset, rest string) error {
	octets := dumpOctets(rest)
	if len(octets) == 0 && strings.TrimSpace(rest) != "" {
		return fmt.Errorf("%s is not hex", quote(rest))
	}
	if !d.reach(offset, len(octets) == 0) {
		return fmt.Errorf("offset %s does not follow from the %d octets before it; is a line missing or mistyped?", offset, len(d.octets))
	}
	for i := 0; d.swapped && i+1 < len(octets); i += 2 {
		octets[i], octets[i+1] = octets[i+1], octets[i]
	}
	d.octets, d.last, d.repeat = append(d.octets, octets...), octets, false
	return nil
}

// reach reports whether the dump so far ends at an offset, which od writes in octal or decimal.
func (d *dump) reach(offset string, final bool) bool {
	for _, base := range []int{16, 8, 10} {
		start, _ := strconv.ParseInt(d.start, base, 64)
		at, err := strconv.ParseInt(offset, base, 64)
		switch missing := at - start - int64(len(d.octets)); {
		case err != nil:
		case missing == 0:
			return true
		case missing == -1 && final && d.swapped && len(d.octets) > 0: // the last word was half full
			d.octets = d.octets[:len(d.octets)-1]
			return true
		case d.repeat && missing > 0 && at-start <= maxRepeated && len(d.last) > 0 && missing%int64(len(d.last)) == 0:
			d.octets = append(d.octets, slices.Repeat(d.last, int(missing)/len(d.last))...)
			return true
		}
	}
	return false
}

// dumpOctets reads the groups of a line, and stops at its column of text. That column may look
// like hex itself, and is then known by saying what the octets before it say.
func dumpOctets(line string) []byte {
	const maxColumn = 256
	var octets []byte
	end := 0
	for _, span := range dumpWord.FindAllStringIndex(line, -1) {
		word, apart := line[span[0]:span[1]], span[0]-end > 1
		if !isHex(word) || len(word)%2 != 0 || apart && len(octets) <= maxColumn && spells(line[span[0]:], octets) {
			break
		}
		octets, end = append(octets, mustHex(word)...), span[1]
	}
	return octets
}

// spells reports whether a column of text shows these octets, spaces aside.
func spells(column string, octets []byte) bool {
	var text []byte
	for _, c := range octets {
		switch {
		case c < ' ' || c > '~':
			text = append(text, '.')
		case c != ' ':
			text = append(text, c)
		}
	}
	return strings.Join(strings.Fields(column), "") == string(text)
}
