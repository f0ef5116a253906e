package notation

import (
	"fmt"
	"slices"
	"strconv"

	"coresim/internal/input"
	"coresim/internal/kernel/tree"
	"coresim/internal/stack/catalogue"
	"coresim/stack/gsmmap"
)

// Operation finds an operation by its code or by its name in any version. It comes in the newest form that
// has that name.
func Operation(text string) (*gsmmap.Operation, error) {
	if code, err := strconv.Atoi(text); err == nil {
		if op := gsmmap.OperationByCode(gsmmap.OpCode(code), gsmmap.NewestVersion); op != nil {
			return op, nil
		}
		return nil, fmt.Errorf("MAP has no operation with code %d", code)
	}
	if op := gsmmap.OperationByName(text, gsmmap.NewestVersion); op != nil {
		return op, nil
	}
	operations := slices.Concat(catalogue.Operations(gsmmap.NewestVersion), catalogue.Operations(2))
	names := input.Each(operations, (*gsmmap.Operation).Name)
	return nil, fmt.Errorf("there is no operation %.64q%s", text, tree.Hint(text, names))
}
