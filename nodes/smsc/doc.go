// Package smsc is the short message service centre, with its gateway and interworking MSC (TS 23.040).
//
//	TS 29.002, 12.2 and 23.2 submission         submit.go
//	TS 29.002, 12.1, 12.3, 12.9, 23.3 delivery  deliver.go
//	TS 29.002, 12.5 alerts; the node            smsc.go, state.go
//	TS 23.040, 3.3 retries                      schedule.go
//	TS 23.040, 9.2.3.19 commands                command.go
//	stored messages and status reports          queue.go, backup.go
//	SMPP 3.4, 2 and 4.1 sessions and binds      smpp_session.go
//	SMPP 3.4, 4.4 and 4.7 submission            smpp_submit.go
//	SMPP 3.4, 4.6 delivery to an account        smpp_deliver.go
//	SMPP 3.4, 2.11, 4.8, 4.9 receipts, queries  smpp_ticket.go
package smsc
