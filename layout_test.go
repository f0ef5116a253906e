package coresim_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"coresim/internal/testkit/fixture"
)

// layers lists the packages from the bottom up. A package may import those of its own layer and
// of the layers before it. An entry covers the packages beneath it that have none of their own.
// docs/architecture.md has the same table.
var layers = [][]string{
	{"internal/kernel/tree", "internal/kernel/sim", "stack/mtp", "internal/stack/auth", "internal/kernel/recent", "schemas"},
	{"internal/kernel/event", "internal/input"},
	{"stack", "internal/stack/asn", "internal/stack/maptree", "internal/stack/asn1gen"},
	{"internal/input/notation", "internal/input/rule", "internal/service/supplementary"},
	{"topology", "internal/network/sigtran", "internal/inspect/capture", "internal/inspect/dissect"},
	{"internal/ran/positioning", "internal/element/trunk", "internal/kernel/paged"},
	{"internal/ran"},
	{"internal/element"},
	{"nodes/internal/visited", "internal/element/invoke"},
	{"nodes"},
	{"internal/network"},
	{"internal/drive/load", "internal/drive/server/mlp"},
	{"internal/drive/command", "internal/drive/scenario", "internal/inspect/trace", "labs"},
	{"internal/drive/server/api", "internal/drive/server", "internal/drive/soak"},
	{"cmd", "tui", "scripts", "."},
	// Only tests import these.
	{"internal/testkit/scenariotest", "internal/testkit/commandtest", "internal/testkit/judge", "internal/testkit/fixture", "internal/testkit/schematest"},
}

// onTheLoop lists the packages that must run the same on either clock.
var onTheLoop = []string{"stack", "internal/stack/asn", "internal/stack/maptree", "nodes", "internal/kernel/paged", "internal/element/trunk", "internal/ran/positioning", "internal/ran", "internal/element", "nodes/internal/visited", "internal/element/invoke", "internal/service/supplementary"}

func within(pkg, entry string) bool { return pkg == entry || strings.HasPrefix(pkg, entry+"/") }

// layerOf returns -1 for a package that no entry covers.
func layerOf(pkg string) int {
	layer := slices.IndexFunc(layers, func(layer []string) bool { return slices.Contains(layer, pkg) })
	if parent := path.Dir(pkg); layer < 0 && parent != "." {
		return layerOf(parent)
	}
	return layer
}

// eachSource visits every Go file that is not a test.
func eachSource(t *testing.T, visit func(name, pkg string, imports []string, file *ast.File)) {
	t.Helper()
	err := filepath.WalkDir(".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		var imports []string
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
			imports = append(imports, imported)
		}
		visit(name, path.Dir(filepath.ToSlash(name)), imports, file)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestImportsRunOneWay(t *testing.T) {
	fixture.Long(t)
	eachSource(t, func(name, pkg string, imports []string, _ *ast.File) {
		if layerOf(pkg) < 0 {
			t.Errorf("%s: add its package to layers", name)
		}
		for _, imported := range imports {
			other, ours := strings.CutPrefix(imported, "coresim/")
			switch {
			case !ours:
			case layerOf(other) > layerOf(pkg):
				t.Errorf("%s imports %s, which is above it", name, other)
			case within(pkg, "nodes") && within(other, "nodes"):
				t.Errorf("%s imports another node, %s", name, other)
			}
		}
	})
}

func TestNodesAndLayersLeaveTimeAndChanceToTheLoop(t *testing.T) {
	fixture.Long(t)
	eachSource(t, func(name, pkg string, imports []string, file *ast.File) {
		if !slices.ContainsFunc(onTheLoop, func(entry string) bool { return within(pkg, entry) }) {
			return
		}
		if slices.Contains(imports, "crypto/rand") {
			t.Errorf("%s imports crypto/rand", name)
		}
		banned := []string{"time.Now", "time.Since", "time.Sleep", "time.After", "time.AfterFunc", "sync.Mutex", "sync.RWMutex"}
		ast.Inspect(file, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.GoStmt:
				t.Errorf("%s has a go statement", name)
			case *ast.SelectorExpr:
				if x, ok := n.X.(*ast.Ident); ok && slices.Contains(banned, x.Name+"."+n.Sel.Name) {
					t.Errorf("%s uses %s.%s", name, x.Name, n.Sel.Name)
				}
			}
			return true
		})
	})
}

func TestOnlyTheRadioPathKnowsWhereAPhoneIs(t *testing.T) {
	fixture.Long(t)
	eachSource(t, func(name, pkg string, _ []string, file *ast.File) {
		ast.Inspect(file, func(n ast.Node) bool {
			if selector, ok := n.(*ast.SelectorExpr); ok && selector.Sel.Name == "Air" && (pkg == "nodes/smlc" || pkg == "nodes/gmlc") {
				t.Errorf("%s reaches for the phones", name)
			}
			return true
		})
	})
}
