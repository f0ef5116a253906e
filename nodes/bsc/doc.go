// Package bsc is the base station controller. It carries simulated phones to an MSC, which may be real. Clauses are
// those of TS 48.008. The reset and the connections are in nodes/internal/ainterface.
//
//	3.1.10 paging; 3.1.16 a phone's first message     bsc.go
//	3.1.1 assignment; 3.1.9 clearing; 3.1.14 ciphering  channel.go
//	3.1.5 handover                                    handover.go
//	3.1.28 positioning, with the SMLC on Lb           location.go
package bsc
