// Package exchange is a local exchange of the fixed network. It cannot ask an HLR, so it leaves each call to a
// mobile to a gateway MSC (GSM 09.02, 4.1.5). Its ISUP is that of internal/element/trunk.
//
//	ITU-T Q.764, 2.1 the calls of its lines  exchange.go
package exchange
