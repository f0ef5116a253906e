// Package gsup is the node that serves Osmocom's MSCs and SGSNs in GSUP, and stands for them in the network as
// their VLR, MSC or SGSN. Clauses are those of TS 29.002.
//
//	IPA, names and reconnection                     client.go
//	a client's requests, and their causes           request.go
//	25.5 vectors; 25.6 IMEI checks                  authentication.go
//	19.1 location updates, cancellation and purge   location.go
//	8.8 inserting and deleting subscriber data      subscriber_data.go
//	22 supplementary services and USSD; TS 29.011   supplementary.go
//	23 short messages                               short_message.go
//	what GSUP cannot carry                          unsupported.go
//	which client serves whom                        record.go
//	the node and its addresses                      node.go
package gsup
