// Package sgsn is the serving GPRS support node, as far as MAP sees it: it has no GTP, and so no PDP contexts but
// those of the subscription. What it has in common with an MSC and a VLR is in nodes/internal/visited.
//
//	TS 29.002, 8.1.7 updateGprsLocation  update_gprs_location.go
//	the node                             sgsn.go
package sgsn
