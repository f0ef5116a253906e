package scenario

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"coresim/internal/kernel/tree"
)

// checkField returns an error unless some message with one of the outlines could have the field, which
// may start at any depth, and every field inside it.
func checkField(field *tree.Node, outlines []*tree.Node) error {
	first, _, _ := strings.Cut(field.Name, ".")
	var holders []*tree.Node
	names, isOpen := map[string]bool{}, false
	for _, outline := range outlines {
		outline.Walk(func(n *tree.Node) {
			switch {
			case n.Name == "decoded" && n.IsScalar(): // USSD, whose words go by either name
				names["text"], holders = true, append(holders, tree.NewMap("", n.Named("text")))
			case n.Kind == tree.Null:
				isOpen = true
			case n.Kind == tree.Map:
				holders = append(holders, n)
			}
			names[n.Name] = true
		})
	}
	delete(names, "")
	spellings := slices.Sorted(maps.Keys(names))
	fitting := slices.DeleteFunc(slices.Clone(spellings), func(name string) bool { return !tree.SameKeyword(name, first) })
	switch {
	case len(fitting) == 0 && isOpen && (first == "text" || first == "digits"):
		return nil // of a short message that BSSAP carries
	case len(fitting) == 0:
		return fmt.Errorf("this message has no field %.40q%s", first, tree.Hint(first, spellings))
	}
	holders = slices.DeleteFunc(holders, func(n *tree.Node) bool {
		return !slices.ContainsFunc(n.Children, func(c *tree.Node) bool { return slices.Contains(fitting, c.Name) })
	})
	return checkWithin(holders, "", field)
}

// checkWithin follows a field from the places of an outline that path has led to.
func checkWithin(places []*tree.Node, path string, field *tree.Node) error {
	for step := range strings.SplitSeq(field.Name, ".") {
		if slices.ContainsFunc(places, func(n *tree.Node) bool { return n.Kind == tree.Null }) {
			return nil
		}
		var next []*tree.Node
		var names []string
		for _, place := range places {
			if _, err := strconv.ParseUint(step, 10, 31); err == nil && place.Kind == tree.List {
				next = append(next, place.Children...)
			} else if found := place.Lookup(step); found != nil && step != "" {
				next = append(next, found)
			}
			names = append(names, place.Names()...)
		}
		switch {
		case next == nil && places[0].Kind == tree.List:
			return fmt.Errorf("%s is a list, so after it comes a number from 0, first, last or count, not %.40q", path, step)
		case next == nil:
			return fmt.Errorf("%s has no field %.40q%s", path, step, tree.Hint(step, slices.Compact(slices.Sorted(slices.Values(names)))))
		}
		places, path = next, strings.TrimPrefix(path+"."+step, ".")
	}
	for i, inner := range field.Children {
		if field.Kind == tree.List {
			inner = inner.Named(strconv.Itoa(i))
		}
		if err := checkWithin(places, path, inner); err != nil {
			return err
		}
	}
	return nil
}
