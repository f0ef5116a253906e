// Package stp is a signalling transfer point: the global title translator of one PLMN (ITU-T
// Q.714, 2.4). It has no timers and sends nothing itself; the network hands it a message and is
// told where that goes next.
//
//	Q.714, 2.4 translation and relaying  stp.go, route.go, table.go, change.go
//	Q.714, 2.8 routing failures          failure.go
package stp
