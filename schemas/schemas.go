// Package schemas holds the JSON Schemas of network and scenario files, for editors. The tests of the
// packages that read those files generate them.
package schemas

import _ "embed" // the schemas

// Network is the text of network.schema.json.
//
//go:embed network.schema.json
var Network string

// Scenario is the text of scenario.schema.json, which refers to network.schema.json beside it.
//
//go:embed scenario.schema.json
var Scenario string
