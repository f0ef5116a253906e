package supplementary

import "strings"

// Application is what an HLR does with the USSD strings of one service code. With neither a relay nor a
// menu it knows no such code.
type Application struct {
	Code  string // such as *123#, or AnyCode
	Relay string // the gsmSCF that runs it: the name of a node, or a number
	Menu  *Menu
}

// AnyCode stands for every string that no other application takes.
const AnyCode = "default"

// Menu is one screen of a USSD application.
type Menu struct {
	Text    string
	Options map[string]*Menu // by the reply; without any, the text is the last
	Other   *Menu            // for any other reply
}

// Asks reports whether the screen wants a reply.
func (m *Menu) Asks() bool { return len(m.Options) > 0 || m.Other != nil }

// Next returns the screen that follows a reply, or nil if that is none of the options.
func (m *Menu) Next(reply string) *Menu {
	if next := m.Options[strings.TrimSpace(reply)]; next != nil {
		return next
	}
	return m.Other
}

// Facts are what the text of a screen may mention.
type Facts struct{ MSISDN, IMSI, VLR, Reply string }

// Fill returns the screen's text with the facts in it.
func (m *Menu) Fill(f Facts) string {
	return strings.NewReplacer("{msisdn}", f.MSISDN, "{imsi}", f.IMSI, "{vlr}", f.VLR, "{reply}", f.Reply).Replace(m.Text)
}

// Find returns the application with the longest code that starts a string, and the fields that follow the
// code: *123*1*2# is for *123#, with 1 and 2. Of equal codes the first counts.
func Find(text string, lists ...[]Application) (found Application, fields []string) {
	longest := -1
	for _, list := range lists {
		for _, app := range list {
			stem, closed := strings.CutSuffix(app.Code, "#")
			rest, continues := strings.CutPrefix(text, stem+"*")
			switch {
			case app.Code == AnyCode && longest < 0:
				found, fields, longest = app, nil, 0
			case len(app.Code) <= longest || app.Code == AnyCode:
			case text == app.Code:
				found, fields, longest = app, nil, len(app.Code)
			case closed && continues && strings.HasSuffix(rest, "#"):
				found, fields, longest = app, strings.Split(rest[:len(rest)-1], "*"), len(app.Code)
			}
		}
	}
	return found, fields
}
