package render

import (
	"coresim/internal/kernel/tree"
	"coresim/tui/internal/model"
)

// Field writes one node of a tree without its children: its name, and its value or its remark.
// A long value goes on over further lines.
func Field(lead Line, name string, n *tree.Node, width int) []Line {
	const narrowest = 16 // a value gets at least this much beside its name
	if len(n.Children) > 0 {
		return []Line{lead.Add(Bold, name).Add(Faint, "  "+n.Note)}
	}
	value, indent := n.Text, lead.Width()+2
	if !n.IsScalar() {
		value = n.Flow()
	}
	if value = tree.Printable(value); name != "" {
		lead = lead.Add(Accent, name).Add(Faint, ": ")
	}
	var lines []Line
	if room := width - lead.Width(); room >= min(Width(value), 2*narrowest) {
		lines = Hang(lead, Plain, value, width)
	} else {
		lines = append([]Line{lead}, Hang(Text(Plain, Spaces(min(indent, width-narrowest))), Plain, value, width)...)
	}
	if n.Note != "" {
		lines[len(lines)-1] = lines[len(lines)-1].Add(Faint, "  "+n.Note)
	}
	return lines
}

// Tree writes a whole value.
func Tree(n *tree.Node, width int) []Line {
	if len(n.Children) == 0 {
		return Field(nil, "", n, width)
	}
	return appendChildren(nil, n, 0, width)
}

func appendChildren(lines []Line, n *tree.Node, indent, width int) []Line {
	for i, child := range n.Children {
		lines = append(lines, Field(Text(Plain, Spaces(indent)), model.ChildName(n, i), child, width)...)
		lines = appendChildren(lines, child, indent+2, width)
	}
	return lines
}
