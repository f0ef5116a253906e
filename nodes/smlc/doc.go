// Package smlc is the serving mobile location centre. It is told of cells, timing advances and arrival times, and
// computes from those alone.
//
//	TS 43.059, 9 positioning; the node    smlc.go
//	TS 49.031 BSSAP-LE; TS 48.071 BSSLAP  bssap.go
//	the Release 98 draft of MAP on Ls     draft.go
//	location measurement units            lmu.go
package smlc
