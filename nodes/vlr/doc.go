// Package vlr is the visitor location register. What it has in common with an SGSN, which is most of the location
// update, is in nodes/internal/visited. Clauses are those of TS 29.002.
//
//	8.1.2 updateLocation                           update_location.go
//	8.1.4 sendIdentification                       send_identification.go
//	10.2 provideRoamingNumber; 19.3.1 restoreData  provide_roaming_number.go
//	the node                                       vlr.go
package vlr
