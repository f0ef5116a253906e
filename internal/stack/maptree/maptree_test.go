package maptree_test

import (
	"strings"
	"testing"

	"coresim/internal/stack/maptree"
	"coresim/stack/gsmmap"
)

// A rule may copy a field to any place, and is checked with the least value there.
func TestEveryTypeHasALeastValue(t *testing.T) {
	seen := map[string]bool{}
	var visit func(form *maptree.Form, path string)
	visit = func(form *maptree.Form, path string) {
		key := path[:1] + form.Name() + strings.Join(form.FieldNames(), " ")
		if form == nil || form.Name() != "" && seen[key] {
			return
		}
		seen[key] = true
		if _, err := form.Build(form.Least()); err != nil {
			t.Errorf("%s: %v", path, err)
		}
		for _, field := range form.Fields() {
			visit(field.Form, path+"."+field.Name)
		}
	}
	for version, mark := range map[gsmmap.Version]string{2: "2 ", gsmmap.NewestVersion: "4 "} {
		for _, op := range gsmmap.Operations(version) {
			visit(maptree.FormOf(op.Argument()), mark+op.Name())
			visit(maptree.FormOf(op.Result()), mark+op.Name())
		}
		for _, failure := range gsmmap.Errors(version) {
			visit(maptree.FormOf(failure.Parameter()), mark+failure.Name())
		}
	}
	if len(seen) < 500 {
		t.Errorf("only %d types were visited", len(seen))
	}
}
