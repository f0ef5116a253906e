// Package schemacap has the tables of CAP's types and operations, as phase 4 has them (TS 29.078).
package schemacap
