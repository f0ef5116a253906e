// Package gmlc is the gateway mobile location centre, through which clients ask where phones are.
//
//	TS 23.271, 9.1.1; TS 29.002, 13A.1 and 13A.2 requests  request.go
//	TS 23.271, 9.1.8 deferred requests                     deferred.go
//	TS 29.002, 13A.3 reports                               report.go
//	TS 23.271, 9.1.5 emergency calls and their keys        emergency.go
//	the node                                               gmlc.go
package gmlc
