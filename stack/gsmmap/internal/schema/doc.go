// Package schema holds the generated tables of the types, operations and errors of TS 29.002.
package schema
