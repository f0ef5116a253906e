// Package eir is the equipment identity register.
//
//	TS 29.002, 8.7.1 and 25.6 checkIMEI  eir.go
package eir
