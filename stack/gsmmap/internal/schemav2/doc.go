// Package schemav2 holds the generated tables of the types, operations and errors of GSM 09.02,
// which defines versions 1 and 2.
package schemav2
