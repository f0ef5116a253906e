package trace

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// Characters yields what a reader takes for one character, such as a letter with its accents or an
// emoji of several code points, and the terminal cells that it takes.
func Characters(text string) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		for rest := text; rest != ""; {
			character, cells := rest[:1], 1
			if rest[0] < ' ' || rest[0] > '~' || len(rest) > 1 && rest[1] >= utf8.RuneSelf {
				character, _, cells, _ = uniseg.FirstGraphemeClusterInString(rest, -1)
			}
			if rest = rest[len(character):]; !yield(character, cells) {
				return
			}
		}
	}
}

// Width returns the terminal cells that a text takes.
func Width(text string) (cells int) {
	for _, n := range Characters(text) {
		cells += n
	}
	return cells
}

// Wrap breaks text into lines of at most limit cells, at a space where there is one.
func Wrap(text string, limit int) []string {
	var lines []string
	for text != "" {
		var line string
		line, text = cutLine(text, limit)
		lines = append(lines, line)
	}
	return lines
}

func cutLine(text string, limit int) (line, rest string) {
	end, used, space := 0, 0, 0
	for character, cells := range Characters(text) {
		if character == " " {
			space = end
		}
		if used += cells; used > limit && end > 0 {
			if space > 0 {
				end = space
			}
			return strings.TrimRight(text[:end], " "), strings.TrimLeft(text[end:], " ")
		}
		end += len(character)
	}
	return text, ""
}
