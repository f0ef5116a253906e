package scenario

import (
	"regexp"
	"strings"

	"coresim/internal/input"
)

// rejoin returns a line as it was typed, and the comment that YAML cut from its end. YAML makes a
// map of one field out of `sms alice bob "Note: hi"`, because of the colon and the space.
func rejoin(v input.Value) (line, comment string, ok bool) {
	if v.Node.IsScalar() || v.IsNull() {
		return v.Node.Text, v.Cut(), true
	}
	if !v.IsMap() || len(v.Node.Children) != 1 || !strings.Contains(v.Node.Children[0].Name, " ") {
		return "", "", false
	}
	field := v.Fields()[0]
	if field.Node.IsScalar() || field.IsNull() {
		return field.Name() + ": " + field.Node.Text, field.Cut(), true
	}
	return field.Name() + " " + field.Node.Flow(), "", true
}

// serviceCode matches the start of a USSD string or the like, where a comment would have a word or a space.
var serviceCode = regexp.MustCompile(`^#+[0-9*]`)

func refuseCut(v input.Value, comment string) {
	v.Errorf(`YAML takes %.40q for a comment; put the whole text in single quotes, or a space after "#" if it is one`, comment)
}

// readProse reads text for people, which may have several lines.
func readProse(v input.Value) string {
	if serviceCode.MatchString(v.Cut()) {
		refuseCut(v, v.Cut())
		return ""
	}
	if v.IsNull() && v.Cut() == "" {
		return ""
	}
	return strings.TrimSpace(v.Text())
}

// checkCuts refuses a pattern in which a comment has taken a part of some value.
func checkCuts(v input.Value) {
	switch {
	case serviceCode.MatchString(v.Cut()):
		refuseCut(v, v.Cut())
	case v.IsMap():
		for _, field := range v.Fields() {
			checkCuts(field)
		}
	case len(v.Node.Children) > 0:
		for _, item := range v.Items() {
			checkCuts(item)
		}
	}
}
