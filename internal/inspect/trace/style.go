package trace

// Style says how text may be laid out.
type Style struct {
	Width  int // in terminal cells
	Colour bool
}

// Ink is a way to make text stand out, as the parameter of an ANSI escape.
type Ink string

// The inks. They leave the background alone, so that they suit light and dark terminals.
const (
	Plain Ink = ""
	Bold  Ink = "1"
	Faint Ink = "2"
	Bad   Ink = "31"
	Good  Ink = "32"
	Wired Ink = "36"
)

// Paint returns text in that ink, if the style has colour.
func (s Style) Paint(ink Ink, text string) string {
	if !s.Colour || ink == Plain || text == "" {
		return text
	}
	return "\x1b[" + string(ink) + "m" + text + "\x1b[0m"
}
